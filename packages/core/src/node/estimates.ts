import { type AnyRequirement, isRequirement, recipeOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demandList } from "../errors/arguments.js";
import { type ExtraSd, type MissingSd, type Overwriting, overwriting } from "../errors/messages.js";
import type { OneOf, Or, Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";
import type { AsyncProblem } from "../lang/lang.js";
import { demandDistinctKeys, type KeyProblem, repeated, type SharedKey, type Values } from "../lang/requires.js";
import type { Step } from "./step.js";

/** An entry of `estimates`: a dimension, or `dimension.as("key")`. */
export interface AnyEstimate extends AnyRequirement {
  readonly "~reads": AnySd;
}

/** The `[]` makes the compiler infer a tuple. */
export type Estimates = readonly AnyEstimate[] | [];

/** The dimensions that the entries stand for. */
export type Dimensions<E extends Estimates> = E extends readonly AnySd[] ? E : Unaliased<E>;
type Unaliased<E extends Estimates> = { [I in keyof E]: E[I]["~reads"] };

export type EstimatesProblem<Name extends string, E extends Estimates> = E["length"] extends 0 | 1
  ? never
  : Or<Overwriting<Name, SharedKey<Dimensions<E>>, Name>, KeyProblem<Name, E>>;

/** Anything at all. As the bound of `logic`'s result, it only lends completions and literal types. */
export type Suggest<Entry extends AnyEstimate> = Values<Entry> | WhileUnknown<Entry> | Anything;

// biome-ignore lint/suspicious/noConfusingVoidType: logic with no estimates may have no return.
type Anything = NonNullable<unknown> | null | undefined | void;

/** A function with no parameters is typed before `estimates` is. Until then, this keeps its literals and tuples from widening. */
type WhileUnknown<Entry> = [Entry] extends [unknown] ? never : { [key: string]: Literal };

type Literal = "" | 0 | 0n | boolean | [] | Literal[] | { [key: string]: Literal };

/** The type that `logic` must have, given that it returns `Out`: a function, or the reason why it is refused. */
export type CheckedLogic<Name extends string, Args, Entry extends AnyEstimate, Out> = Refuse<
  ResultProblem<Name, Args, Entry, Out>,
  (args: Args) => Out
>;

/** What is wrong with each way of returning, or `never`. */
type ResultProblem<Name extends string, Args, Entry extends AnyEstimate, Out> = Anything extends Out
  ? never
  : Out extends Values<Entry>
    ? keyof Out extends Entry["key"]
      ? never
      : Diagnose<Name, Args, Entry, Out>
    : Diagnose<Name, Args, Entry, Out>;

type Diagnose<Name extends string, Args, Entry extends AnyEstimate, Out> = Or<
  AsyncProblem<Name, Out>,
  Or<
    MissingSd<Name, OneOf<Missing<Entry, Out>>>,
    Or<ExtraSd<Name, OneOf<Extra<Entry, Out>>>, WrongValues<Args, Entry, Out>>
  >
>;

type Missing<Entry extends AnyEstimate, Out> = Entry extends unknown
  ? Out extends Record<Entry["key"], unknown>
    ? never
    : Entry["~reads"]["name"]
  : never;

type Extra<Entry extends AnyEstimate, Out> = Out extends object
  ? `${Exclude<keyof Out, symbol>}` extends infer Key extends string
    ? string extends Key
      ? never
      : Exclude<Key, Entry["key"]>
    : never
  : never;

/** The right keys with a wrong type need no sentence of ours: the compiler names the property and both types. */
type WrongValues<Args, Entry extends AnyEstimate, Out> = [Entry] extends [never]
  ? never
  : Out extends Values<Entry>
    ? never
    : (args: Args) => Values<Entry>;

function isEstimate(value: unknown): value is AnyRequirement {
  const form = isRequirement(value) ? recipeOf(value).form : undefined;
  return form?.is === "value" && !form.fallback;
}

export function demandEstimates(value: unknown, node: string): Step["results"] {
  const entries = demandList(value, `${node}'s estimates`, "a dimension", isEstimate);
  const results = entries.flatMap((entry) => recipeOf(entry).reads.map(({ sd }) => ({ key: entry.key, sd })));
  const twice = repeated(results.map(({ sd }) => sd.name));
  if (twice !== undefined) throw new SdError(overwriting(node, twice, node), { node, sd: twice });
  demandDistinctKeys(entries, node);
  return results;
}
