import { openLog, Replay } from "@sd-logic/log/internal";
import type { ModelFlags } from "../flags/options.js";
import { loadModel } from "../load/load-model.js";
import { EXIT } from "../output/exit.js";
import { count, explain, report, runToExit, warn } from "../output/outcome.js";
import { withProgress } from "../output/status.js";

export interface ReplayFlags extends ModelFlags {
  readonly tolerance?: number;
}

/** Status 0 must mean that the log matched, whatever the model's file does to the process. It returns its undoing. */
function guardVerdict(): () => void {
  function interrupted(): void {
    console.error("error: the model's code ended the process before the replay had finished.");
    process.exitCode = EXIT.problems;
  }
  process.on("exit", interrupted);
  // Such as from a port that the file opens as it loads. No tick depends on it, since the inputs come from the log.
  process.on("uncaughtException", (error) => warn(`outside the replay: ${explain(error)}`));
  return () => process.off("exit", interrupted);
}

async function play(file: string, path: string, flags: ReplayFlags): Promise<void> {
  const { tolerance } = flags;
  const log = await openLog(path);
  const { model, record } = await loadModel(file, flags);
  const session = await Replay.open(model, log, { tolerance, record, onWarning: warn });
  try {
    const { ticks } = await withProgress(
      "Replaying",
      () => log.progress,
      () => session.run(),
    );
    const how = tolerance ? `within ${tolerance}` : "to the bit";
    console.log(`Replayed ${count(ticks - log.header.firstTick, "tick")}: every value matches ${how}.`);
    process.exitCode = EXIT.ok;
  } catch (error) {
    report(error);
    if (session.failure && session.failure.message === (error as Error).message)
      console.error("The recorded run failed in the same way.");
  }
  if (session.recorded) console.error(`Recorded to ${flags.record}.`);
}

export function replay(file: string, path: string, flags: ReplayFlags): Promise<never> {
  return runToExit(() => play(file, path, flags), guardVerdict());
}
