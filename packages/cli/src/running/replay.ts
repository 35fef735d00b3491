import { openLog, Replay } from "@sd-logic/log/internal";
import { withProgress } from "../status.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./options.js";
import { count, report, runToExit, warn } from "./outcome.js";

export interface ReplayFlags extends ModelFlags {
  readonly tolerance?: number;
}

export const replay = (file: string, path: string, flags: ReplayFlags): Promise<never> =>
  runToExit(async () => {
    const { tolerance } = flags;
    const log = await openLog(path);
    const { model, record } = await loadModel(file, flags);
    const session = new Replay(model, log, { tolerance, record, onWarning: warn });
    try {
      const { ticks } = await withProgress(
        "Replaying",
        () => log.progress,
        () => session.run(),
      );
      const how = tolerance ? `within ${tolerance}` : "to the bit";
      console.log(`Replayed ${count(ticks - log.header.firstTick, "tick")}: every value matches ${how}.`);
    } catch (error) {
      report(error);
      if (session.failure && session.failure.message === (error as Error).message)
        console.error("The recorded run failed in the same way.");
    }
  });
