// `sd-logic check`: finds the problems of some files, mends those that `--fix` can, and prints the rest.
import { chooseModel, exportsOf, type ModelInfo } from "@sd-logic/analysis";
import {
  distinctProblems,
  isModelList,
  openTargets,
  type Problem,
  problemsIn,
  warningsIn,
} from "@sd-logic/analysis/check";
import { isSourcePath } from "@sd-logic/analysis/paths";
import { printable } from "@sd-logic/show/text";
import type { SourceFile } from "ts-morph";
import { analyse } from "../load/analyse.js";
import { BadCall, EXIT } from "../output/exit.js";
import { fixOnce, readLosslessly } from "./fix.js";
import { framed, piped } from "./print.js";
import { reportOf } from "./report.js";

export interface CheckOptions {
  readonly model?: string;
  readonly fix?: boolean;
  readonly json?: boolean;
  readonly plain?: boolean;
  readonly strict?: boolean;
}

/** Each round mends one level of lists within lists, so this is never reached. It rules out an endless loop. */
const MAX_ROUNDS = 50;

/** Whether a problem is only another model's. */
const isElsewhere = ({ cause }: Problem, { list }: ModelInfo): boolean =>
  cause?.is === "list" && isModelList(cause.list) && cause.list.owner !== list.owner;

function findProblems(paths: readonly string[], options: CheckOptions): Problem[] {
  const files = openTargets(paths);
  if (options.fix) readLosslessly(files);
  const problems = files.flatMap((file) => [...problemsIn(file), ...warningsIn(file)]);
  if (options.model === undefined) return distinctProblems(problems);
  const model = chooseModel(exportsOf(files[0] as SourceFile), options.model);
  return distinctProblems(problems.filter((problem) => !isElsewhere(problem, model)));
}

async function fixAll(find: () => Promise<Problem[]>, say: (line: string) => void): Promise<Problem[]> {
  let problems = await find();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const fixed = await fixOnce(problems);
    if (fixed.length === 0) break;
    for (const { file, title } of fixed) say(printable(`${file}: fixed: ${title}`));
    problems = await find();
  }
  return problems;
}

function summaryOf(count: number, fixable: number): string {
  if (count === 0) return "No wiring problems.";
  const mend = fixable > 0 ? ` --fix mends ${fixable < count ? fixable : count === 1 ? "it" : "them"}.` : "";
  return `${count} wiring problem${count === 1 ? "" : "s"}.${mend}`;
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<void> {
  if (options.model !== undefined && (paths.length !== 1 || !isSourcePath(paths[0] as string)))
    throw new BadCall("--model needs exactly one file.");
  const find = (): Promise<Problem[]> => analyse(() => findProblems(paths, options));
  const problems = options.fix ? await fixAll(find, options.json ? console.error : console.log) : await find();
  const reports = problems.map(reportOf);
  const warnings = reports.filter(({ severity }) => severity).length;
  if (reports.length > (options.strict ? 0 : warnings)) process.exitCode = EXIT.problems;
  const { stdout } = process;
  if (options.json) console.log(JSON.stringify(reports, (_, value) => value ?? null, 2));
  else if (options.plain || !stdout.isTTY) stdout.write(reports.map(piped).join(""));
  else {
    const style = { colour: stdout.hasColors(), columns: stdout.columns || 80 };
    for (const [at, report] of reports.entries())
      console.log(framed(report, problems[at]?.site.file.getFullText() ?? "", style));
    const fixable = reports.filter(({ repairs }) => repairs.some(({ automatic }) => automatic)).length;
    const warned = warnings > 0 ? ` ${warnings} warning${warnings === 1 ? "" : "s"}.` : "";
    console.log(summaryOf(reports.length - warnings, fixable) + warned);
  }
}
