import { commandLine } from "@sd-logic/show/shell";
import { count, printable } from "@sd-logic/show/text";
import {
  objectiveOf,
  type SearchFailure,
  type SearchOptions,
  type SearchResult,
  searchVerdict,
  searchWith,
} from "@sd-logic/sweep/internal";
import { EXIT } from "../output/exit.js";
import { bar } from "../output/status.js";
import { paramsReader } from "./lists.js";
import { type CaseFlags, INTERRUPTED, onWarning, optionsOf, runUntilStopped, showProgress } from "./shared.js";
import { bestLines, coverageLines, rounded, table } from "./summary.js";

type SameAsOption =
  "ticks" | "budget" | "seed" | "minimize" | "maximize" | "simulated" | "strict" | "out" | "force" | "queue";

export interface SearchFlags extends CaseFlags, Pick<SearchOptions, SameAsOption> {}

function failureLines({ message, seed, params }: SearchFailure): string[] {
  const settings = Object.entries(params).map(([name, value]) => `, ${name} = ${value}`);
  return [...message.split("\n"), `The run has the seed ${seed}${settings.join("")}.`, ""].map(printable);
}

function marginLines({ margins }: SearchResult, tunes: boolean): string[] {
  const rows = Object.entries(margins).map(([name, margin]) => [name, rounded(margin)]);
  const title = tunes ? "The smallest margins of the best setting:" : "The smallest margins:";
  return rows.length > 0 ? [title, ...table(["rule or goal", "margin"], rows), ""] : [];
}

/** The command that a user would type next. */
function shrinkLine(file: string, { model }: SearchFlags, { written, failure }: SearchResult): string[] {
  const log = written.find((path) => /\.mcap$/i.test(path));
  if (!log || ["Timed_out", "Out_of_memory", "Exited"].includes(failure?.code ?? "")) return [];
  const words = ["sd-logic", "shrink", file, log, ...(model === undefined ? [] : ["--model", model])];
  return [`To cut it down: ${commandLine(words)}`];
}

export const run = (file: string, flags: SearchFlags): Promise<never> =>
  runUntilStopped(async (signal) => {
    const { set = [], params } = flags;
    let progress: string | undefined;
    const options: SearchOptions = {
      ...optionsOf(flags),
      file,
      signal,
      onWarning,
      onProgress({ runs, budget }) {
        progress = `${bar(runs / budget)} ${count(runs)} of ${count(budget)} runs`;
      },
    };
    const readParams = paramsReader(params, set);
    const hide = showProgress(file, () => progress);
    const result = await searchWith(options, { readParams, paramsFile: params }).finally(hide);
    const { failure, best, runs, written, stopped } = result;
    const ranked = objectiveOf(options)?.column;
    const wrote = written.length > 0 ? ` Wrote ${written.join(" and ")}.` : "";
    const lines = [
      ...(ranked === undefined ? [] : bestLines(best, ranked)),
      ...(failure ? [] : marginLines(result, ranked !== undefined)),
      ...(runs > 0 && !(failure && result.unreached.length === 0) ? coverageLines(result) : []),
      ...(failure ? failureLines(failure) : []),
      printable(searchVerdict(result, ranked !== undefined) + wrote),
      ...shrinkLine(file, flags, result),
    ];
    console.log(lines.join("\n"));
    if (stopped) process.exitCode = INTERRUPTED;
    else if (failure || best[0]?.failed) process.exitCode = EXIT.problems;
  });
