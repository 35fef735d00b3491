import { demand, isModel } from "@sd-logic/core/internal";
import type { AnyNode, Machine, SeqModel } from "sd-logic";
import { demandPath, type Path } from "../path.js";
import { openLog } from "../read/log-reader.js";
import { demandReplayOptions, type ReplayOptions } from "./options.js";
import { Replay } from "./session.js";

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
