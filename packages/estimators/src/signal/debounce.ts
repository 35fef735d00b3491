import type { CompositeNodeOf } from "@sd-logic/core/internal";
import { type AnyNode, type AnyRead, clock, node, Op, type Past, type Sd, sd } from "sd-logic";
import { demandSpec, refuseValue, stepMs } from "../checks.js";
import { type Amount, BOOLEAN, DURATION, type Flag, setting } from "../setting.js";
import { demandSource, type Source } from "../source.js";

interface DebounceSpec<Name, Input, Output, Time = Amount, Initial = Flag> {
  readonly name: Name;
  readonly input: Input;
  readonly output: Output;
  /** How long the input must keep a new value before the output takes it. */
  readonly holdMs: Time;
  /** The output before the first tick. `false` by default. */
  readonly initial?: Initial | undefined;
}

/** So that 3 periods of 0.7 ms count as 2.1 ms. */
const ROUNDING = 1 + 1e-12;

/** Ignores changes of a boolean that do not last. `NAME/pending` counts the samples that have differed in a row. */
export function debounce<
  const Name extends string,
  Input extends Source<boolean>,
  Output extends Sd<string, boolean>,
  Time extends Amount = number,
  Initial extends Flag = boolean,
>(
  spec: DebounceSpec<Name, Input, Output, Time, Initial>,
): CompositeNodeOf<
  Name,
  | Input["~reads"]
  | Extract<Time | Initial, { "~reads": AnyRead }>["~reads"]
  | Past<Output, 1, "Op">
  | Past<Sd<`${Name}/pending`, number>, 1, "Op">,
  [Output, Sd<`${Name}/pending`, number>]
>;
export function debounce(spec: DebounceSpec<string, Source<boolean>, Sd<string, boolean>>): AnyNode {
  const name = demandSpec(spec, "debounce", "input, holdMs, initial");
  const { output, initial = false } = spec;
  const pending = sd(`${name}/pending`, Number);
  return node({
    name,
    requires: [
      demandSource(spec.input, `${name}'s input`).as("input"),
      setting(spec.holdMs, `${name}'s holdMs`, DURATION).as("holdMs"),
      setting<boolean>(initial, `${name}'s initial`, BOOLEAN).as("initial"),
      output.past(1, Op).as("last"),
      pending.past(1, Op).as("pending"),
      clock,
    ],
    estimates: [output.as("output"), pending.as("pending")],
    logic({ input, holdMs, initial, last = initial, pending = 0, clock }) {
      if (typeof input !== "boolean") refuseValue("the input", "true or false", input);
      const lasted = pending * stepMs(clock, name) * ROUNDING >= holdMs;
      return input === last || lasted ? { output: input, pending: 0 } : { output: last, pending: pending + 1 };
    },
  });
}
