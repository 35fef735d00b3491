import { count, printable } from "@sd-logic/show/text";
import {
  failedText,
  objectiveOf,
  type SweepOptions,
  type SweepProgress,
  type SweepResult,
  type SweepRow,
  sweepWith,
} from "@sd-logic/sweep/internal";
import { EXIT } from "../output/exit.js";
import { paramsReader } from "./lists.js";
import { type CaseFlags, INTERRUPTED, onWarning, optionsOf, runUntilStopped, showProgress } from "./shared.js";
import { cases, progressLine, resultLines, rowLines } from "./summary.js";

type SameAsOption =
  | "ticks"
  | "logs"
  | "samples"
  | "sampleSeed"
  | "minimize"
  | "maximize"
  | "simulated"
  | "strict"
  | "tolerance"
  | "runTasks"
  | "out"
  | "resume"
  | "record"
  | "queue";

export interface SweepFlags extends CaseFlags, Pick<SweepOptions, SameAsOption> {}

/** Without `--out`, a sweep this small prints its rows. */
const MAX_ROWS = 30;

function lastLine(result: SweepResult, { out, record, measure }: SweepFlags, ranked: string | undefined): string {
  const { cases: total, finished } = result;
  const verdict = `${failedText(result, ranked)}.`;
  const wrote =
    finished > 0
      ? [out ?? [], record ?? []]
          .flat()
          .map((path) => ` Wrote ${path}.`)
          .join("")
      : "";
  if (finished < total)
    return `Stopped after ${count(finished)} of ${cases(total)}; ${verdict}${wrote}${out ? " Add --resume to run the rest." : ""}`;
  return `Ran ${cases(total)}; ${verdict}${wrote}${!out && measure && total > MAX_ROWS ? " Give --out to keep the rows." : ""}`;
}

export const run = (file: string, flags: SweepFlags): Promise<never> =>
  runUntilStopped(async (signal) => {
    const { set = [], params, measure } = flags;
    const rows: SweepRow[] = [];
    let progress: SweepProgress | undefined;
    const options: SweepOptions = {
      ...optionsOf(flags),
      file,
      signal,
      onWarning,
      onProgress: (now) => {
        progress = now;
      },
      onRow: measure && !flags.out ? (row) => void (rows.length <= MAX_ROWS && rows.push(row)) : undefined,
    };
    const readParams = paramsReader(params, set);
    const hide = showProgress(file, () => progress && progressLine(progress));
    const result = await sweepWith(options, readParams).finally(hide);
    const ranked = objectiveOf(options)?.column;
    const lines = [
      ...(rows.length > 0 && result.cases <= MAX_ROWS ? rowLines(rows) : []),
      ...resultLines(result, ranked),
      printable(lastLine(result, flags, ranked)),
    ];
    (flags.out === "/dev/stdout" ? console.error : console.log)(lines.join("\n"));
    if (result.finished < result.cases) process.exitCode = INTERRUPTED;
    else if (result.failed > 0) process.exitCode = EXIT.problems;
  });
