import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { isSameFile, openLog } from "@sd-logic/log/internal";
import { printable } from "@sd-logic/show/text";
import { shrink } from "@sd-logic/sweep/shrink";
import { loadModel } from "../load/load-model.js";
import { BadCall } from "../output/exit.js";
import { count, warn } from "../output/outcome.js";
import { showStatus } from "../output/status.js";
import { writeOutput } from "../output/write-output.js";
import { runUntilStopped } from "../sweep/shared.js";
import { testSource } from "./test-source.js";
import { traceLines } from "./trace-table.js";

export interface ShrinkFlags {
  readonly out?: string;
  readonly test?: string;
  readonly timeout?: number;
  readonly runTasks?: boolean;
  readonly model?: string;
  readonly force?: boolean;
}

const TIMEOUT_MS = 60_000;

/** Asked before the search, so that none of it is lost. */
function demandWritable(paths: readonly string[], inputs: readonly string[], force: boolean): void {
  if (new Set(paths.map((path) => resolve(path))).size < paths.length)
    throw new BadCall("--out and --test name one file.");
  for (const path of paths) {
    if (inputs.some((input) => isSameFile(input, path)))
      throw new BadCall(`${path} is an input of this command. Name another file to write.`);
    if (!force && existsSync(path)) throw new BadCall(`${path} already exists. Name another file, or give --force.`);
  }
}

export const run = (file: string, path: string, flags: ShrinkFlags): Promise<never> =>
  runUntilStopped(async (signal) => {
    const { out = `${path.replace(/\.mcap$/i, "")}.small.mcap`, test, timeout = TIMEOUT_MS, force = false } = flags;
    const { model, name, sources } = await loadModel(file, flags);
    const written = [out, ...(test === undefined ? [] : [test])];
    demandWritable(written, [path, ...sources], force);

    const log = await openLog(path);
    let status = `Reading ${path}`;
    const hide = showStatus(() => [status]);
    const shrunk = await shrink(model, log, {
      out,
      force,
      timeoutMs: timeout,
      runTasks: flags.runTasks,
      signal,
      onWarning: (message) => warn(printable(message)),
      onProgress(ticks, tries) {
        status = `Down to ${count(ticks, "tick")}, at try ${tries}. Ctrl-C keeps that.`;
      },
    })
      .finally(hide)
      .finally(() => log.close());
    if (test !== undefined)
      await writeOutput(test, [], (to) => writeFile(to, testSource(shrunk, { test, file, name, out })));

    const { trace, changes, error, ticksBefore, changesBefore, finished } = shrunk;
    if (!finished) warn(`${signal.aborted ? "stopped" : "out of time (see --timeout)"}, so a smaller log may exist.`);
    const fewer = changesBefore > changes.length ? `, and ${count(changesBefore, "change")} to ${changes.length}` : "";
    const lines = [
      `Shrank ${count(ticksBefore, "tick")} to ${trace.length}${fewer}.`,
      "",
      ...traceLines(shrunk, log.header.firstTick),
      ...error.message.split("\n"),
      `Wrote ${written.join(" and ")}.`,
    ];
    console.log(lines.map(printable).join("\n"));
  });
