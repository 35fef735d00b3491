import { demand, demandOptions, demandWhole, isModel, planOfModel } from "@sd-logic/core/internal";
import { demandPath, isSameFile, type LogReader, openLog } from "@sd-logic/log/internal";
import { SdError, type SeqModel } from "sd-logic";
import type { replay } from "sd-logic/log";
import { refusal } from "../errors.js";
import { inputsOf, readTrace, withTodaysDefaults } from "./input-trace.js";
import { Neighbourhood } from "./nearby-traces.js";
import { isSameFailure } from "./same-failure.js";
import { TracePlayer } from "./trace-player.js";

type Path = Parameters<typeof replay>[1];

/** What `replayNearby` may be told. */
export interface NearbyOptions {
  /** How many runs to try besides the log's own. By default, those that fit in 300,000 ticks: from 20 to 2,000. */
  readonly runs?: number | undefined;
  /** Where to write the log of the run that fails, if one does. It replaces what is there. */
  readonly out?: Path | undefined;
}

const BUDGET = { ticks: 300_000, least: 20, most: 2000 };

async function tryAround(
  model: SeqModel,
  log: LogReader,
  runs: number | undefined,
  out: string | undefined,
): Promise<void> {
  const plan = planOfModel(model);
  const player = new TracePlayer(model, log);
  const { trace: logged, failure } = await readTrace(log, inputsOf(plan, log), plan);
  if (logged.length === 0) throw refusal(`${log.path} holds no ticks, so there is nothing to try.`);
  const { trace, failed } = await player.playLogged(withTodaysDefaults(logged, player.inputs, log), failure);
  if (failed) {
    if (out) await player.record(trace, out, true);
    throw failed.error;
  }
  // A log that does not end in a failed tick is one of a missed goal.
  player.judgesGoals = !failure;
  const around = new Neighbourhood(trace, player, log.header.firstTick);
  const fitting = Math.ceil(BUDGET.ticks / (trace.length + around.reach));
  for (const nearby of around.traces(runs ?? Math.min(BUDGET.most, Math.max(BUDGET.least, fitting)))) {
    const { error } = (await player.attempt(nearby.trace)) ?? {};
    if (!error || !(failure ? isSameFailure(error, failure) : error.code === "Goal_missed")) continue;
    if (out) await player.record(nearby.trace, out, true);
    const how = nearby.edits.length > 0 ? `with ${nearby.edits.join(", and ")}` : "run on past its end";
    const { code, message, node, sd, tick, cause } = error;
    const text = `${message.slice(code.length + 2)}\nThis is the run of ${log.path}, ${how}.`;
    throw new SdError(`${code}: ${text}`, { node, sd, tick, cause });
  }
}

/**
 * Checks that the failure in a log is gone, and has not just moved. It runs `model` on the log's inputs, and rejects if
 * that fails. Then it tries those inputs earlier and later, and larger and smaller, and rejects if any of them fails as
 * the log did. It calls no input or output, and always tries the same runs. `sd-logic shrink --test` writes a call of it.
 */
export async function replayNearby(model: SeqModel, path: Path, options: NearbyOptions = {}): Promise<void> {
  demand(isModel(model), "the first argument of replayNearby", "a model", model);
  demandOptions(options, "the options of replayNearby", "runs, out");
  const runs = options.runs === undefined ? undefined : demandWhole(options.runs, "runs");
  const from = demandPath(path, "the log to replay");
  const out = options.out === undefined ? undefined : demandPath(options.out, "out");
  if (out && isSameFile(from, out)) throw refusal(`${out} is the log that is being replayed. Name another file.`);
  const log = await openLog(from);
  try {
    await tryAround(model, log, runs, out);
  } finally {
    await log.close();
  }
}
