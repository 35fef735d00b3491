// What is likely wrong with a program that runs: impure logic, units that disagree, and behaviours that mislead.
import type { SourceFile, ts } from "ts-morph";
import { memoized } from "../data-flow/syntax.js";
import { Tracer } from "../data-flow/tracer.js";
import { namedCallsIn, syntaxAt, wrap } from "../declarations/calls.js";
import { isBehaviour } from "../declarations/chart.js";
import { codeOf, distinct, type Problem, type Site } from "../problems/problem.js";
import { perProgram, usageOf } from "../project/source-files.js";
import { groupedEnds, resumedEnds } from "./behaviours.js";
import { Effects } from "./effects.js";
import { isIgnored } from "./ignore-comment.js";
import { DECLARERS, impurities } from "./impurity.js";
import { Units } from "./units.js";

const analyses = new WeakMap<ts.Program, { tracer: Tracer; effects: Effects; units: Units }>();

function warn(file: SourceFile): Problem[] {
  const project = file.getProject();
  const { files, names } = usageOf(project);
  if (!files.includes(file)) return [];
  const program = project.getProgram().compilerObject;
  if (!analyses.has(program)) {
    const tracer = new Tracer(program.getTypeChecker(), names);
    analyses.set(program, { tracer, effects: new Effects(tracer), units: new Units(tracer) });
  }
  const { tracer, effects, units } = analyses.get(program) as NonNullable<ReturnType<typeof analyses.get>>;
  const hasUnits = files.some(({ compilerNode }) => namesUnit(compilerNode));
  const siteOf = (syntax: ts.Node): Site => ({
    file: project.getSourceFileOrThrow(syntax.getSourceFile().fileName),
    start: syntax.getStart(),
    end: syntax.getEnd(),
  });
  const warnings = [...namedCallsIn(file)]
    .flatMap(([call, name = ""]) => [
      ...(DECLARERS.includes(name) ? impurities(call, tracer, effects) : []),
      ...(hasUnits ? units.clashesOf(call) : []),
      ...(name === "states" && tracer.libraryName(call) ? resumedEnds(wrap(file, call)) : []),
      ...(isBehaviour(name) && tracer.libraryName(call) ? groupedEnds(wrap(file, call)) : []),
    ])
    .filter(({ at }) => !isIgnored(at))
    .map(({ at, related, ...said }): Problem => {
      const site = siteOf(at);
      return {
        ...said,
        severity: "warning",
        code: codeOf(said.message),
        site,
        owner: syntaxAt(file, site.start),
        related: related.map(({ at, message }) => ({ site: siteOf(at), message })),
      };
    });
  return distinct(warnings, ({ site, message }) => `${site.start} ${message}`).sort(
    (a, b) => a.site.start - b.site.start,
  );
}

const namesUnit = memoized((file: ts.SourceFile): boolean => /\bunit\b/.test(file.text));

/** Every warning in a file, in the order of its text. */
export const warningsIn: (file: SourceFile) => Problem[] = perProgram(warn);
