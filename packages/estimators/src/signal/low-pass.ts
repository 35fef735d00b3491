import type { CompositeNodeOf } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, clock, node, Op, type Past, type Sd } from "sd-logic";
import { demandSpec, finite, stepMs } from "../checks.js";
import { type Amount, DURATION, initialOf, setting } from "../setting.js";
import { demandSource, type Source } from "../source.js";
import { circleOf, type Wrap } from "./wrap-around.js";

interface LowPassSpec<Name, Input, Output, Time = Amount, Initial = Amount> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** The time in which the output covers 63% of a step. 0 passes the input through. */
  readonly timeConstantMs: Time;
  /** The output before the first tick. By default it starts at the first input. */
  readonly initial?: Initial | undefined;
  /** For an angle: the range of the output, such as `[0, 360]`. It goes the short way round. */
  readonly wrap?: Wrap | undefined;
}

/** Where a first-order lag stands after `dtMs` of a steady `target`. Being exact, it is stable at any period. */
export const lag = (from: number, target: number, dtMs: number, timeConstantMs: number): number =>
  target + (from - target) * (timeConstantMs > 0 ? Math.exp(-dtMs / timeConstantMs) : 0);

/** A first-order low-pass filter. Its output is its only state. */
export function lowPass<
  const Name extends string,
  Input extends Source<number>,
  Output extends Sd<string, number>,
  Time extends Amount = number,
  Initial extends Amount = number,
>(
  spec: LowPassSpec<Name, Input, Output, Time, Initial>,
): CompositeNodeOf<
  Name,
  Input["~reads"] | Extract<Time | Initial, { "~reads": AnyRead }>["~reads"] | Past<Output, 1, "Op">,
  [Output]
>;
export function lowPass(spec: LowPassSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "lowPass", "input, timeConstantMs, initial, wrap");
  const { output } = spec;
  const { near, within } = circleOf(spec.wrap, name);
  return node({
    name,
    requires: [
      demandSource(spec.input, `${name}'s input`).as("input"),
      setting(spec.timeConstantMs, `${name}'s timeConstantMs`, DURATION).as("timeConstantMs"),
      initialOf(spec.initial, name).as("initial"),
      output.past(1, Op).as("last"),
      clock,
    ],
    estimates: [output.as("output")],
    logic({ input, timeConstantMs, initial, last, clock }) {
      finite(input, "the input");
      const from =
        last === undefined ? finite(initial ?? input, "the initial output") : finite(last, "the last output");
      return { output: within(lag(near(from, input), input, stepMs(clock, name), timeConstantMs)) };
    },
  });
}
