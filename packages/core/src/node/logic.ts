// The check of what `logic` returns, in the types. interpret.ts has its run-time twin.
import type { AsyncLogic, ExtraSd, MissingSd } from "../errors/messages.js";
import type { Incomplete, OneOf, Refuse } from "../errors/refuse.js";
import type { AsyncProblem } from "../lang/lang.js";
import type { LogicOf, Requires } from "../lang/requires.js";
import type { AnyEstimate, Estimates } from "./estimates.js";

/**
 * The parameter type for a `logic` that returns `Out`: a function, or the reason why it is refused. Only
 * `any` and `never` have every symbol as a key, and `Out` is `never` until the first branch has typed it.
 */
export type CheckedLogic<Name extends string, R extends Requires, E extends Estimates, Out> = symbol extends keyof Out
  ? LogicOf<R, Out | Suggested<E>>
  : IsExact<Out, NoInfer<E[number]>> extends true
    ? LogicOf<R, Out>
    : Refuse<Diagnose<Name, LogicOf<R, Values<NoInfer<E[number]>>>, E[number], Out>, LogicOf<R, Out>>;

/** The result that the estimates ask for. */
type Values<Entry extends AnyEstimate> = { [E in Entry as E["key"]]: E["~value"] };

/** A function with no parameters is typed before `estimates` is. `Literal` keeps what it returns from widening. */
type Suggested<E extends Estimates> = number extends E["length"]
  ? { [key: string]: Literal }
  : Values<NoInfer<E[number]>> | Nothing;

// biome-ignore lint/suspicious/noConfusingVoidType: logic with no estimates may have no return.
type Nothing = void;

type Literal = "" | 0 | 0n | boolean | [] | Literal[] | { [key: string]: Literal };

/** `true` if each way of returning has just the right properties. It spares most nodes `Diagnose`. */
type IsExact<Out, Entry extends AnyEstimate> =
  Out extends Values<Entry> ? (keyof Out extends Entry["key"] ? true : false) : false;

/** What is wrong with each way of returning, or `never`. */
type Diagnose<Name extends string, Expected, Entry extends AnyEstimate, Out> = [AsyncProblem<Name, Out>] extends [never]
  ? [Missing<Entry, Out>] extends [never]
    ? [Extra<Entry, Out>] extends [never]
      ? WrongValues<Expected, Entry, Out>
      : ExtraSd<Name, OneOf<Extra<Entry, Out>>>
    : Incomplete<MissingSd<Name, OneOf<Missing<Entry, Out>>>, Values<Entry>>
  : AsyncLogic<Name>;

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
type WrongValues<Expected, Entry extends AnyEstimate, Out> = [Entry] extends [never]
  ? never
  : Out extends Values<Entry>
    ? never
    : Expected;
