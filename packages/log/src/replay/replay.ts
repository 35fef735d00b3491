import { demand, demandFunction, demandOptions, isModel, type Params } from "@sd-logic/core/internal";
import type { AnyNode, Machine, Recorder, SeqModel } from "sd-logic";
import { demandPath, type Path } from "../path.js";
import { openLog } from "../read/log-reader.js";
import { Replay, targetOf } from "./session.js";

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
  /** With `false`, the log only gives the inputs, and any result will do. A tick that fails still rejects. */
  readonly compare?: boolean | undefined;
  /** Writes the new run, as made by `recordTo`. The replay then goes on past a difference, and rejects at the end. */
  readonly record?: Recorder | undefined;
  /** Hears that the log is cut short, or no longer quite fits the model. The default prints it with `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

function demandReplayOptions(options: ReplayOptions): void {
  demandOptions(options, "the options of replay", "from, to, params, tolerance, compare, record, onWarning");
  const { tolerance = 0, compare = true, record, onWarning } = options;
  demand(typeof compare === "boolean", "compare", "true or false", compare);
  demand(Number.isFinite(tolerance) && tolerance >= 0, "tolerance", "a finite number, 0 or more", tolerance);
  demand(record === undefined || targetOf(record), "record", "made by recordTo", record);
  demandFunction(onWarning, "onWarning", true);
}

/**
 * Runs `model` flat out on a log's inputs, with no `read`, `write`, `start` or `stop` called, and resolves to the
 * machine at the log's end. It rejects with `Replay_diverged` at the first value that differs from the log's,
 * with whatever a tick throws, or with `Invalid_log`.
 */
export async function replay<L extends readonly AnyNode[]>(
  model: SeqModel<L>,
  path: Path,
  options: ReplayOptions = {},
): Promise<Machine<L>> {
  demand(isModel(model), "the first argument of replay", "a model", model);
  demandReplayOptions(options);
  const log = await openLog(demandPath(path, "the log to replay"));
  try {
    return (await (await Replay.open(model, log, options)).run()) as Machine<L>;
  } finally {
    await log.close();
  }
}
