// Every wiring problem that a file causes: those of its lists and nodes, and the rest of the compiler's sentences.
import type { Node, SourceFile } from "ts-morph";
import { callsOf } from "../declarations/calls.js";
import { BEHAVIOURS, COMPOSITES } from "../declarations/chart.js";
import { listsIn, type NodeList } from "../declarations/lists.js";
import { specsIn } from "../declarations/spec.js";
import { dependentsOf, perProgram, usageOf } from "../project/source-files.js";
import { callAround, compilerProblems, errorsIn } from "./compiler-problems.js";
import { listProblems } from "./list-problems.js";
import { listNeedsAnalysis, specNeedsAnalysis } from "./needs-analysis.js";
import { distinctProblems, type Problem } from "./problem.js";
import { specProblems } from "./spec-problems.js";

export const listsOf: (file: SourceFile) => NodeList[] = perProgram(listsIn);

const saidIn = perProgram(compilerProblems);

/** Whether a call or type is wrong on purpose, as in a test: `@ts-expect-error` stands above it or within it. */
function isExpected(owner: Node): boolean {
  const { text } = owner.getSourceFile().compilerNode;
  const lineAbove = text.lastIndexOf("\n", text.lastIndexOf("\n", owner.getStart()) - 1);
  return /(\/\/|\/\*)\s*@ts-expect-error/.test(text.slice(lineAbove + 1, owner.getEnd()));
}

/** The problems of a file, those that are wrong on purpose included. */
export const allProblemsIn: (file: SourceFile) => Problem[] = perProgram((file) => {
  if (!usageOf(file.getProject()).files.includes(file)) return [];
  // The compiler goes first, so that every type is inferred in the order in which tsc infers it.
  const said = saidIn(file);
  const found = [
    ...listsIn(file, (call) => listNeedsAnalysis(call, file)).flatMap(listProblems),
    ...specsIn(file, (call) => specNeedsAnalysis(call, file)).flatMap(specProblems),
  ];
  function isFound({ code, site }: Problem): boolean {
    // A behaviour that is written within a list has faults of its own.
    const behaviour = callAround(site, BEHAVIOURS);
    return found.some(
      ({ owner, ...other }) =>
        other.code === code &&
        owner.containsRange(site.start, site.end) &&
        (!behaviour || behaviour.containsRange(owner.getPos(), owner.getEnd())),
    );
  }
  const problems = [...found, ...said.filter((problem) => !isFound(problem))];
  const position = ({ site, owner }: Problem): number => (site.file === file ? site.start : owner.getStart());
  return distinctProblems(problems).sort((a, b) => position(a) - position(b));
});

/** Every wiring problem of the lists and nodes in a file, in the order of its text. Some are mended in other files. */
export const problemsIn: (file: SourceFile) => Problem[] = perProgram((file) => {
  const problems = allProblemsIn(file);
  // The compiler has heeded the comment already, for its own errors.
  const said = new Set(saidIn(file));
  const owners = new Set(problems.flatMap((problem) => (said.has(problem) ? [] : problem.owner)));
  const expected = new Set([...owners].filter(isExpected));
  return problems.filter(({ owner }) => !expected.has(owner));
});

/** The problems that are mended in `file`, whichever file has the list that causes them. */
export function problemsMendedIn(file: SourceFile): Problem[] {
  if (!usageOf(file.getProject()).files.includes(file)) return [];
  const dependents = dependentsOf(file);
  // A problem leaves its list's file only for a part of a composite node, or for a call that does not compile.
  const mayHaveMore = errorsIn(file).length > 0 || dependents.some((other) => callsOf(other, COMPOSITES).length > 0);
  const sources = mayHaveMore ? dependents.filter((source) => source === file || listsOf(source).length > 0) : [file];
  return distinctProblems(sources.flatMap(problemsIn).filter(({ site }) => site.file === file));
}
