// A refused argument's parameter type has a sentence in the guilty part's place, which puts the error on that part.
import type { OneOf } from "../../errors/refuse.js";

/** The property or position `At` is guilty. `Why` is a sentence, or the blame for a part of that part. */
export interface Guilty<At extends PropertyKey = PropertyKey, Why = unknown> {
  readonly at: At;
  readonly why: Why;
}

/** `Guilty` for one of the reasons `Why`, or `never` if there is none. */
export type Accuse<At extends PropertyKey, Why> = [Why] extends [never] ? never : Guilty<At, OneOf<Why>>;

/** The parameter type that refuses all of `Parts`, or `never` if there are none. */
export type Blame<Parts extends Guilty> = [Parts] extends [never] ? never : { [P in Parts as P["at"]]: P["why"] };

/**
 * `Shape` if any of `Given` has a key that `Known` lacks, else `never`. An inferred type has all its
 * argument's keys, so it takes this for the compiler to name a misspelt one.
 */
export type Stray<Given, Known, Shape> = Given extends object
  ? keyof Given extends keyof Known
    ? never
    : Shape
  : never;

/** What the objects `T` have under `Key`, with `undefined` for those that lack it. */
export type Field<T, Key extends string> = T extends unknown ? (Key extends keyof T ? T[Key] : undefined) : never;

/** `true` if `T` may have a value under `Key`, else `never`. */
export type Has<T, Key extends string> = [Field<T, Key>] extends [undefined] ? never : true;

/** The keys by which to blame the entries of a list: a tuple's positions, or `number`. */
export type Places<List extends readonly unknown[]> = number extends List["length"] ? number : keyof List & `${number}`;
