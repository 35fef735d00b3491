import { demandWhole, MAX_DEPTH } from "@sd-logic/core/internal";
import { type AnyNode, type Node, node, type Past, type Requirement, type Sd, sd } from "sd-logic";
import { demandSpec, finite } from "../checks.js";
import { demandSource, type Source } from "../source.js";

interface MovingAverageSpec<Name, Input, Output> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** How many samples to average, this tick's included. */
  readonly window: number;
}

/** The mean of the last `window` inputs, or of all so far. Its state is the history of `NAME/sample`. */
export function movingAverage<
  const Name extends string,
  Input extends Source<number>,
  Output extends Sd<string, number>,
>(
  spec: MovingAverageSpec<Name, Input, Output>,
): Node<
  Name,
  [Requirement<"reads", never, Input["~reads"] | Past<Sd<`${Name}/sample`, number>, number, "History">>],
  [Output, Sd<`${Name}/sample`, number>]
>;
export function movingAverage(spec: MovingAverageSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "movingAverage", "input, window");
  const window = demandWhole(spec.window, `${name}'s window`, 1, MAX_DEPTH);
  const sample = sd(`${name}/sample`, Number, { unit: spec.output.unit });
  return node({
    name,
    requires: [demandSource(spec.input, `${name}'s input`).as("input"), sample.history(window - 1).as("earlier")],
    estimates: [spec.output.as("output"), sample.as("sample")],
    logic({ input, earlier }) {
      // Summed afresh: a running sum would carry a spike's rounding error long after the spike had left.
      let sum = finite(input, "the input");
      let count = 1;
      for (; count < window; count++) {
        const value = earlier(count);
        if (value === undefined) break;
        sum += value;
      }
      return { output: sum / count, sample: input };
    },
  });
}
