import type { Node, SourceFile } from "ts-morph";
import { BEHAVIOURS } from "../declarations/chart.js";
import { listsIn, type NodeList } from "../declarations/lists.js";
import { specsIn } from "../declarations/spec.js";
import { perProgram, usageOf } from "../project/source-files.js";
import { callAround, compilerProblems } from "./compiler-problems.js";
import { listProblems } from "./list-problems.js";
import { listNeedsAnalysis, specNeedsAnalysis } from "./needs-analysis.js";
import { distinct, type Problem } from "./problem.js";
import { specProblems } from "./spec-problems.js";

export const listsOf: (file: SourceFile) => NodeList[] = perProgram(listsIn);

/** Whether a call or type is wrong on purpose, as in a test: `@ts-expect-error` stands above it or within it. */
function isExpected(owner: Node): boolean {
  const { text } = owner.getSourceFile().compilerNode;
  const lineAbove = text.lastIndexOf("\n", text.lastIndexOf("\n", owner.getStart()) - 1);
  return /(\/\/|\/\*)\s*@ts-expect-error/.test(text.slice(lineAbove + 1, owner.getEnd()));
}

function diagnose(file: SourceFile): Problem[] {
  if (!usageOf(file.getProject()).files.includes(file)) return [];
  // The compiler goes first, so that every type is inferred in the order in which tsc infers it.
  const said = compilerProblems(file);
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
  const expected = new Set([...new Set(found.map(({ owner }) => owner))].filter(isExpected));
  const problems = [
    ...found.filter(({ owner }) => !expected.has(owner)),
    ...said.filter((problem) => !isFound(problem)),
  ];
  return distinct(problems, ({ site, message }) => `${site.start} ${message}`).sort(
    (a, b) => a.site.start - b.site.start,
  );
}

/** Every wiring problem in a file, in the order of its text. */
export const problemsIn: (file: SourceFile) => Problem[] = perProgram(diagnose);
