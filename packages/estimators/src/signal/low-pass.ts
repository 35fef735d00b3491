import { type AnyNode, clock, type Node, node, Op, type Past, type Requirement, type Sd } from "sd-logic";
import { demandDuration, demandFinite, demandSpec, finite, stepMs } from "../checks.js";
import { demandSource, type Source } from "../source.js";

interface LowPassSpec<Name, Input, Output> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** The time in which the output covers 63% of a step. 0 passes the input through. */
  readonly timeConstantMs: number;
  /** The output before the first tick. By default it starts at the first input. */
  readonly initial?: number | undefined;
}

/** Where a first-order lag stands after `dtMs` of a steady `target`. Being exact, it is stable at any period. */
export const lag = (from: number, target: number, dtMs: number, timeConstantMs: number): number =>
  target + (from - target) * (timeConstantMs > 0 ? Math.exp(-dtMs / timeConstantMs) : 0);

/** A first-order low-pass filter. Its output is its only state. */
export function lowPass<const Name extends string, Input extends Source<number>, Output extends Sd<string, number>>(
  spec: LowPassSpec<Name, Input, Output>,
): Node<Name, [Requirement<"reads", never, Input["~reads"] | Past<Output, 1, "Op">>], [Output]>;
export function lowPass(spec: LowPassSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "lowPass", "input, timeConstantMs, initial");
  const { output, timeConstantMs, initial } = spec;
  demandDuration(timeConstantMs, `${name}'s timeConstantMs`);
  if (initial !== undefined) demandFinite(initial, `${name}'s initial`);
  return node({
    name,
    requires: [demandSource(spec.input, `${name}'s input`).as("input"), output.past(1, Op).as("last"), clock],
    estimates: [output.as("output")],
    logic({ input, last, clock }) {
      finite(input, "the input");
      const from = finite(last ?? initial ?? input, "the last output");
      return { output: lag(from, input, stepMs(clock, name), timeConstantMs) };
    },
  });
}
