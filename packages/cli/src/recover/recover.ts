import { existsSync, statSync } from "node:fs";
import { recover as copySound, isSameFile, type LogReader, openLog } from "@sd-logic/log/internal";
import { BadCall, EXIT } from "../output/exit.js";
import { count, runToExit, warn } from "../output/outcome.js";
import { withProgress } from "../output/status.js";
import { writeOutput } from "../output/write-output.js";

export interface RecoverFlags {
  readonly out?: string;
  readonly force?: boolean;
}

/** Refuses to replace a log that holds more than its copy does. */
function demandNothingLost(log: LogReader): void {
  if (statSync(log.path).size !== log.size)
    throw new BadCall(`${log.path} is still being written. Stop its run, or copy it with --out.`);
  if (log.damage && !log.sawAllTicks)
    throw new BadCall(
      `${log.damage} Rewriting it would drop all that follows, so save the sound ticks elsewhere with --out.`,
    );
}

export const recover = (path: string, { out = path, force }: RecoverFlags): Promise<never> =>
  runToExit(async () => {
    const log = await openLog(path);
    const inPlace = isSameFile(out, path);
    if (!inPlace && !force && existsSync(out))
      throw new BadCall(`${out} already exists. Name another file, or overwrite it with --force.`);
    let ticks = 0;
    await writeOutput(out, [], async (draft) => {
      ticks = await withProgress(
        "Recovering",
        () => log.progress,
        () => copySound(log, draft),
      );
      await log.close();
      if (inPlace) demandNothingLost(log);
    });
    if (log.damage) warn(log.damage);
    console.log(`Wrote ${count(ticks, "tick")} to ${out}, with an index.`);
    if (log.damage && !log.sawAllTicks) process.exitCode = EXIT.problems;
  });
