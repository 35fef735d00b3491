import type { CompositeNodeOf } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, clock, node, Op, type Past, type Sd } from "sd-logic";
import { demandSpec, finite, stepMs } from "../checks.js";
import { type Amount, initialOf, POSITIVE, setting } from "../setting.js";
import { demandSource, type Source } from "../source.js";
import { circleOf, type Wrap } from "./wrap-around.js";

interface SlewLimitSpec<Name, Input, Output, Rise = Amount, Fall = Amount, Initial = Amount> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** The most that the output changes in a second. */
  readonly perSecond: Rise;
  /** Another limit for when it falls, also above 0. `Infinity` sets none. */
  readonly fallPerSecond?: Fall | undefined;
  /** The output before the first tick. 0 by default. */
  readonly initial?: Initial | undefined;
  /** For an angle: the range of the output, such as `[0, 360]`. It goes the short way round. */
  readonly wrap?: Wrap | undefined;
}

/** Follows the input no faster than a given rate. Its output is its only state. */
export function slewLimit<
  const Name extends string,
  Input extends Source<number>,
  Output extends Sd<string, number>,
  Rise extends Amount = number,
  Fall extends Amount = number,
  Initial extends Amount = number,
>(
  spec: SlewLimitSpec<Name, Input, Output, Rise, Fall, Initial>,
): CompositeNodeOf<
  Name,
  Input["~reads"] | Extract<Rise | Fall | Initial, { "~reads": AnyRead }>["~reads"] | Past<Output, 1, "Op">,
  [Output]
>;
export function slewLimit(spec: SlewLimitSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "slewLimit", "input, perSecond, fallPerSecond, initial, wrap");
  const { output, perSecond, fallPerSecond = perSecond } = spec;
  const { near, within } = circleOf(spec.wrap, name);
  return node({
    name,
    requires: [
      demandSource(spec.input, `${name}'s input`).as("input"),
      setting(perSecond, `${name}'s perSecond`, POSITIVE).as("rise"),
      setting(fallPerSecond, `${name}'s fallPerSecond`, POSITIVE).as("fall"),
      initialOf(spec.initial, name).as("initial"),
      output.past(1, Op).as("last"),
      clock,
    ],
    estimates: [output.as("output")],
    logic({ input, rise, fall, initial = 0, last, clock }) {
      const seconds = stepMs(clock, name) / 1000;
      const before = last === undefined ? finite(initial, "the initial output") : finite(last, "the last output");
      const from = near(before, finite(input, "the input"));
      return { output: within(Math.min(Math.max(input, from - fall * seconds), from + rise * seconds)) };
    },
  });
}
