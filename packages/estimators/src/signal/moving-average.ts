import { type CompositeNodeOf, demandWhole, MAX_DEPTH } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, node, type Past, type Sd, sd } from "sd-logic";
import { demandSpec, finite } from "../checks.js";
import { type Amount, setting, wholeUpTo } from "../setting.js";
import { demandSource, isSource, type Source } from "../source.js";

interface MovingAverageSpec<Name, Input, Output, Window = Amount> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** How many samples to average, this tick's included. */
  readonly window: Window;
  /** The most that a `window` from a source may be, which is how many samples are kept. 1,000 by default. */
  readonly maxWindow?: number | undefined;
}

/** The mean of the last `window` inputs, or of all so far. Its state is the history of `NAME/sample`. */
export function movingAverage<
  const Name extends string,
  Input extends Source<number>,
  Output extends Sd<string, number>,
  Window extends Amount = number,
>(
  spec: MovingAverageSpec<Name, Input, Output, Window>,
): CompositeNodeOf<
  Name,
  | Input["~reads"]
  | Extract<Window, { "~reads": AnyRead }>["~reads"]
  | Past<Sd<`${Name}/sample`, number>, number, "History">,
  [Output, Sd<`${Name}/sample`, number>]
>;
export function movingAverage(spec: MovingAverageSpec<string, Source<number>, Sd<string, number>>): AnyNode {
  const name = demandSpec(spec, "movingAverage", "input, window, maxWindow");
  const { window, maxWindow = isSource(window) ? 1000 : MAX_DEPTH } = spec;
  const most = demandWhole(maxWindow, `${name}'s maxWindow`, 1, MAX_DEPTH);
  const sample = sd(`${name}/sample`, Number, { unit: spec.output.unit });
  return node({
    name,
    requires: [
      demandSource(spec.input, `${name}'s input`).as("input"),
      setting(window, `${name}'s window`, wholeUpTo(most)).as("window"),
      sample.history((isSource(window) ? most : window) - 1).as("earlier"),
    ],
    estimates: [spec.output.as("output"), sample.as("sample")],
    logic({ input, window, earlier }) {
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
