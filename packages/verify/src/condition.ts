// The conditions that users write. Each is only a description: formula.ts works out its margin.
import {
  declarationOf,
  demand,
  describe,
  hasRecipe,
  primitiveOf,
  type Refuse,
  recipeOf,
} from "@sd-logic/core/internal";
import { type AnyRead, type AnyRequirement, SdError } from "sd-logic";
import {
  type NoCondition,
  type NoOperand,
  type NotBoolean,
  type NotNumber,
  notBoolean,
  notNumber,
} from "./messages.js";

/** Where a condition gets a `T` on each tick: a dimension, a parameter, a past read or a lang. */
export interface Source<T> {
  readonly "~value": T;
  readonly "~reads": AnyRead;
  as(key: string): AnyRequirement;
}

/**
 * Something that is true or false of a tick, and reads the union `Reads` to tell. It has a margin: negative if it is
 * false, and larger the further it is from that. A boolean dimension, past read or lang can stand wherever one does.
 */
export interface Condition<Reads extends AnyRead = AnyRead> {
  readonly "~condition": unknown;
  readonly "~reads": Reads;
}

export type Operand = Source<number> | number;
export type Window = readonly [fromMs: number, toMs: number];

/** What `T` reads. A plain number reads nothing. */
export type ReadsOf<T> = T extends { readonly "~reads": infer Reads extends AnyRead } ? Reads : never;

/** A dimension, as far as a message needs it. */
interface Named {
  readonly name: string;
  readonly "~sd": unknown;
}

type ConditionProblem<C> = [C] extends [Condition | Source<boolean>]
  ? never
  : C extends Named
    ? NotBoolean<C["name"]>
    : NoCondition;
type OperandProblem<A> = [A] extends [Operand] ? never : A extends Named ? NotNumber<A["name"]> : NoOperand;

/** These have no constraint to fail, so a call that is refused still tells what it reads, and causes no second error. */
export type CheckedCondition<C> = Refuse<ConditionProblem<C>, C>;
type CheckedConditions<All extends readonly unknown[]> = { [I in keyof All]: CheckedCondition<All[I]> };
type CheckedOperand<A> = Refuse<OperandProblem<A>, A>;

/** A condition at run time. */
export type Syntax =
  | { readonly op: "flag"; readonly source: Source<boolean> }
  | { readonly op: "above" | "below"; readonly a: Operand; readonly b: Operand }
  | { readonly op: "not"; readonly part: Syntax }
  | { readonly op: "and" | "or"; readonly parts: readonly Syntax[] }
  | { readonly op: "implies"; readonly parts: readonly [Syntax, Syntax] }
  | { readonly op: "always" | "eventually"; readonly part: Syntax; readonly window: Window };

const conditionOf = <Reads extends AnyRead>(syntax: Syntax): Condition<Reads> =>
  Object.freeze({ "~condition": syntax }) as Condition<Reads>;

/** Refuses a dimension that is declared with another type. What a lang gives is checked on each tick. */
function demandType(source: object, type: string, message: typeof notBoolean | typeof notNumber): void {
  const { form } = recipeOf(source);
  if (form?.is !== "value") return;
  const sd = form.sd.name;
  if ((primitiveOf(declarationOf(form.sd).kind) ?? type) !== type) throw new SdError(message(sd), { sd });
}

export function syntaxOf(given: unknown, what: string): Syntax {
  const syntax = (given as Condition | undefined)?.["~condition"];
  if (syntax) return syntax as Syntax;
  demand(hasRecipe(given), what, "a condition, or a boolean dimension, past read or lang", given);
  demandType(given, "boolean", notBoolean);
  return { op: "flag", source: given as Source<boolean> };
}

function comparison(op: "above" | "below", a: unknown, b: unknown): Syntax {
  for (const [what, operand] of Object.entries({
    [`the first argument of ${op}`]: a,
    [`the second argument of ${op}`]: b,
  })) {
    const isNumber = typeof operand === "number" && !Number.isNaN(operand);
    demand(isNumber || hasRecipe(operand), what, "a number, or a numeric dimension, past read or lang", operand);
    if (typeof operand !== "number") demandType(operand as object, "number", notNumber);
  }
  return { op, a: a as Operand, b: b as Operand };
}

function junction(op: "and" | "or", parts: readonly unknown[]): Syntax {
  demand(parts.length > 0, `the number of conditions given to ${op}`, "1 or more", 0);
  return { op, parts: parts.map((part, i) => syntaxOf(part, `argument ${i + 1} of ${op}`)) };
}

function temporal(op: "always" | "eventually", condition: unknown, window: Window | undefined): Syntax {
  const part = syntaxOf(condition, `the first argument of ${op}`);
  const [from = Number.NaN, to = Number.NaN] = Array.isArray(window) && window.length === 2 ? window : [];
  if (Number.isFinite(from) && Number.isFinite(to) && from >= 0 && from <= to) return { op, part, window: [from, to] };
  const given = Array.isArray(window) ? `[${window.map(describe).join(", ")}]` : describe(window);
  const endless = op === "always" ? "A rule needs no always to hold on every tick" : "For some tick of a run, use goal";
  const hint = window === undefined || to === Infinity ? ` ${endless}.` : "";
  throw new SdError(
    `Invalid_argument: the window of ${op} must be [from, to] in milliseconds, finite and with 0 <= from <= to, but is ${given}.${hint}`,
  );
}

/** Holds when `a` is at least `b`. Its margin is `a - b`. Each is a number, or a source of one. */
export function above<A, B>(a: CheckedOperand<A>, b: CheckedOperand<B>): Condition<ReadsOf<A | B>> {
  return conditionOf(comparison("above", a, b));
}

/** Holds when `a` is at most `b`. Its margin is `b - a`. Each is a number, or a source of one. */
export function below<A, B>(a: CheckedOperand<A>, b: CheckedOperand<B>): Condition<ReadsOf<A | B>> {
  return conditionOf(comparison("below", a, b));
}

/** Holds when `condition` does not. Its margin has the other sign. */
export function not<C>(condition: CheckedCondition<C>): Condition<ReadsOf<C>> {
  return conditionOf({ op: "not", part: syntaxOf(condition, "the argument of not") });
}

/** Holds when all of `conditions` do. Its margin is the least of theirs. */
export function and<All extends readonly unknown[]>(
  ...conditions: CheckedConditions<All>
): Condition<ReadsOf<All[number]>> {
  return conditionOf(junction("and", conditions));
}

/** Holds when any of `conditions` does. Its margin is the greatest of theirs. */
export function or<All extends readonly unknown[]>(
  ...conditions: CheckedConditions<All>
): Condition<ReadsOf<All[number]>> {
  return conditionOf(junction("or", conditions));
}

/** Is `or(not(premise), conclusion)`. A sweep or a search also tells if `premise` never held. */
export function implies<P, C>(
  premise: CheckedCondition<P>,
  conclusion: CheckedCondition<C>,
): Condition<ReadsOf<P | C>> {
  return conditionOf({
    op: "implies",
    parts: [syntaxOf(premise, "the first argument of implies"), syntaxOf(conclusion, "the second argument of implies")],
  });
}

/** Holds when `condition` does on every tick from `fromMs` to `toMs` later, both included. Its margin is the least over those. */
export function always<C>(condition: CheckedCondition<C>, window: Window): Condition<ReadsOf<C>> {
  return conditionOf(temporal("always", condition, window));
}

/** Holds when `condition` does on some tick from `fromMs` to `toMs` later, both included. Its margin is the greatest over those. */
export function eventually<C>(condition: CheckedCondition<C>, window: Window): Condition<ReadsOf<C>> {
  return conditionOf(temporal("eventually", condition, window));
}

/** Every source that a condition reads, once each. */
export function sourcesOf(syntax: Syntax): Source<unknown>[] {
  if (syntax.op === "flag") return [syntax.source];
  if ("a" in syntax) return [...new Set([syntax.a, syntax.b].filter((operand) => typeof operand !== "number"))];
  return [...new Set(("part" in syntax ? [syntax.part] : syntax.parts).flatMap(sourcesOf))];
}
