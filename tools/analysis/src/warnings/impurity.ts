// Warns of logic that depends on more than it requires, or that changes what it is given.
import type { ts } from "ts-morph";
import { isWithin, methodOf } from "../data-flow/syntax.js";
import { isClosure, type Tracer } from "../data-flow/tracer.js";
import type { Closure, Values } from "../data-flow/value.js";
import { dimensionUnderKey, nameIn, optionsOf, textIn } from "./call-options.js";
import type { Effect, Effects } from "./effects.js";
import { isIgnored } from "./ignore-comment.js";
import { lateWrite } from "./late-write.js";
import type { Warning } from "./warning.js";

/** The options whose function must be pure, and is given what the call requires. */
const LOGIC: Readonly<Record<string, string>> = { node: "logic", lang: "logic", invariant: "holds" };

/** Any function among these ones' options runs within a tick. */
const ESTIMATORS = ["kalmanFilter", "particleFilter"];

/** The names of all the functions and methods that are given logic. */
export const DECLARERS: readonly string[] = [...Object.keys(LOGIC), ...ESTIMATORS, "map"];

/** A function that must be pure, and the call that declares it. */
interface Subject {
  readonly call: ts.CallExpression;
  readonly functions: Values;
  readonly given: readonly Values[];
  readonly node: string | undefined;
  /** What messages call it. */
  readonly name: string;
}

function subjectOf(call: ts.CallExpression, tracer: Tracer): Subject | undefined {
  const { checker } = tracer;
  const method = methodOf(call);
  if (method?.name === "map" && checker.getTypeAtLocation(method.receiver).getProperty("~reads"))
    return { call, functions: optionsOf(call, tracer), given: [], node: undefined, name: "a lang" };
  const kind = tracer.libraryName(call) ?? "";
  if (!Object.hasOwn(LOGIC, kind) && !ESTIMATORS.includes(kind)) return undefined;
  const options = optionsOf(call, tracer);
  const node = textIn(tracer.memberOf(options, "name")) ?? nameIn(call, tracer);
  const given: Values[] = LOGIC[kind] ? [[{ is: "argument" }]] : [];
  return {
    call,
    functions: tracer.memberOf(options, LOGIC[kind]),
    given,
    node,
    name: node ?? (kind === "lang" ? "a lang" : "a node"),
  };
}

/** The last step of a trail that is the subject's own text. */
function siteOf({ trail }: Effect, { call }: Subject, { syntax }: Closure): ts.Node {
  const isHere = syntax.getSourceFile() === call.getSourceFile();
  return trail.findLast((step) => isWithin(step, call) || (isHere && isWithin(step, syntax))) ?? call.expression;
}

function warningOf(effect: Effect, subject: Subject, at: ts.Node, tracer: Tracer): Warning | undefined {
  const { call, node, name } = subject;
  const guilty = effect.trail.at(-1) as ts.Node;
  const warn = (message: string, direct: string, sd?: string): Warning => ({
    node,
    sd,
    message,
    at,
    related: guilty === at ? [] : [{ at: guilty, message: `${direct} here` }],
  });
  const impure = (direct: string, advice: string): Warning =>
    warn(`Impure_logic: ${name} ${direct}, so a fork or a replay may differ. ${advice}`, `it ${direct}`);
  if ("variable" in effect && effect.variable && isIgnored(effect.variable)) return undefined;
  switch (effect.is) {
    case "clock":
      return impure(`calls ${effect.name}`, "Require clock, or read the time in an input.");
    case "random":
      return impure(`calls ${effect.name}`, "Require random instead.");
    case "keeps":
      return impure(`changes ${effect.name}, which outlives the tick`, "Keep that state in a dimension.");
    case "reads": {
      const write = lateWrite(effect.variable, effect.key, call, tracer);
      if (!write || isIgnored(write.syntax)) return undefined;
      const warning = impure(
        `reads ${effect.name}, which changes elsewhere`,
        "Read it in an input, or make it a param.",
      );
      return { ...warning, related: [{ at: write.syntax, message: `${effect.name} changes here` }] };
    }
    case "changes": {
      const sd = dimensionUnderKey(call, effect.name, tracer);
      if (sd === undefined) return undefined;
      return warn(
        `Mutated_value: ${name} changes "${sd}" in place, which rewrites its history. Change a copy.`,
        `it changes "${sd}"`,
        sd,
      );
    }
  }
}

/** The impurities of the logic that one call declares. */
export function impurities(call: ts.CallExpression, tracer: Tracer, effects: Effects): Warning[] {
  const subject = subjectOf(call, tracer);
  if (!subject) return [];
  tracer.scopes.renew();
  return subject.functions.filter(isClosure).flatMap((closure) => {
    const all = effects.of(tracer.scopes.of(closure, true, subject.given));
    // One warning for each thing: a counter that is written is also read.
    const written = new Set(all.flatMap((effect) => (effect.is === "keeps" ? [effect.variable] : [])));
    const warnings = new Map<string, Warning>();
    for (const effect of all) {
      if (effect.is === "reads" && written.has(effect.variable)) continue;
      const warning = warningOf(effect, subject, siteOf(effect, subject, closure), tracer);
      if (warning && !warnings.has(warning.message)) warnings.set(warning.message, warning);
    }
    return [...warnings.values()];
  });
}
