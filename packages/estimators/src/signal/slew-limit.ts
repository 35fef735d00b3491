import { type AnyNode, clock, type Node, node, Op, type Past, type Requirement, type Sd } from "sd-logic";
import { demandFinite, demandPositive, demandSpec, finite, stepMs } from "../checks.js";
import { demandSource, type Source } from "../source.js";

interface SlewLimitSpec<Name, Input, Output> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** The most that the output changes in a second. */
  readonly perSecond: number;
  /** Another limit for when it falls, also above 0. `Infinity` sets none. */
  readonly fallPerSecond?: number | undefined;
  /** The output before the first tick. 0 by default. */
  readonly initial?: number | undefined;
}

/** Follows the input no faster than a given rate. Its output is its only state. */
export function slewLimit<const Name extends string, Input extends Source<number>, Output extends Sd<string, number>>(
  spec: SlewLimitSpec<Name, Input, Output>,
): Node<Name, [Requirement<"reads", never, Input["~reads"] | Past<Output, 1, "Op">>], [Output]>;
export function slewLimit(spec: SlewLimitSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "slewLimit", "input, perSecond, fallPerSecond, initial");
  const { output, perSecond, fallPerSecond = perSecond, initial = 0 } = spec;
  demandPositive(perSecond, `${name}'s perSecond`);
  demandPositive(fallPerSecond, `${name}'s fallPerSecond`);
  demandFinite(initial, `${name}'s initial`);
  return node({
    name,
    requires: [demandSource(spec.input, `${name}'s input`).as("input"), output.past(1, Op).as("last"), clock],
    estimates: [output.as("output")],
    logic({ input, last = initial, clock }) {
      const seconds = stepMs(clock, name) / 1000;
      const lowest = finite(last, "the last output") - fallPerSecond * seconds;
      const highest = last + perSecond * seconds;
      return { output: Math.min(Math.max(finite(input, "the input"), lowest), highest) };
    },
  });
}
