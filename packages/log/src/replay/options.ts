import { demand, demandFunction, demandOptions, type Params } from "@sd-logic/core/internal";
import type { Recorder } from "sd-logic";
import type { Target } from "../write/tick-logger.js";

export const targetOf = (record: Recorder | undefined): Target | undefined =>
  (record as { "~target"?: Target } | undefined)?.["~target"];

/** What `replay` may be told. */
export interface ReplayOptions {
  /** The first tick to play. The machine starts as the recorded one was just before it. */
  readonly from?: number | undefined;
  /** The last tick to play. */
  readonly to?: number | undefined;
  /** Values for parameters, by name, in place of the log's. */
  readonly params?: Params | undefined;
  /** How far a number may be from the log's: absolute up to a size of 1, and relative beyond. 0, the default, is to the bit. */
  readonly tolerance?: number | undefined;
  /**
   * Replaces a number that differs from the log's by rounding alone with the log's, before any other node reads it. It is
   * the default for a log from another JavaScript engine or processor.
   */
  readonly follow?: boolean | undefined;
  /** Calls each task's `work`, in place of taking its results from the log. */
  readonly runTasks?: boolean | undefined;
  /** With `false`, the log only gives the inputs, and any result will do. A tick that fails still rejects. */
  readonly compare?: boolean | undefined;
  /** Writes the new run, as made by `recordTo`. The replay then goes on past a difference, and rejects at the end. */
  readonly record?: Recorder | undefined;
  /**
   * Hears that the log is cut short, no longer quite fits the model, or answers other questions than a task now asks.
   * The default prints it with `console.warn`.
   */
  readonly onWarning?: ((message: string) => void) | undefined;
}

export function demandReplayOptions(options: ReplayOptions): void {
  demandOptions(
    options,
    "the options of replay",
    "from, to, params, tolerance, follow, runTasks, compare, record, onWarning",
  );
  const { tolerance = 0, record, onWarning } = options;
  for (const key of ["follow", "runTasks", "compare"] as const)
    demand(options[key] === undefined || typeof options[key] === "boolean", key, "true or false", options[key]);
  demand(Number.isFinite(tolerance) && tolerance >= 0, "tolerance", "a finite number, 0 or more", tolerance);
  demand(record === undefined || targetOf(record), "record", "made by recordTo", record);
  demandFunction(onWarning, "onWarning", true);
}
