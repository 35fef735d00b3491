// Reads the fields of the states, steps and exits in an argument, each of which has a type of its own.

/**
 * `Shape` if any of `Given` has a key that `Known` lacks, else `never`. An inferred type has all its
 * argument's keys, so it takes this for the compiler to name a misspelt one.
 */
export type UnknownKeys<Given, Known, Shape> = Given extends object
  ? keyof Given extends keyof Known
    ? never
    : Shape
  : never;

/** What the objects `T` have under `Key`, with `undefined` for those that lack it. */
export type Field<T, Key extends string> = T extends unknown ? (Key extends keyof T ? T[Key] : undefined) : never;

/** `true` if `T` may have a value under `Key`, else `never`. */
export type Has<T, Key extends string> = [Field<T, Key>] extends [undefined] ? never : true;

/** Whether any of the objects `T` has a value under one of the keys `Key`. */
export type Gives<T, Key extends string> = T extends unknown
  ? Key extends keyof T
    ? [T[Key]] extends [undefined]
      ? never
      : undefined extends T[Key]
        ? "maybe"
        : "yes"
    : never
  : never;

/** The keys by which to locate a fault in a list: a tuple's positions, or `number`. */
export type Places<List extends readonly unknown[]> = number extends List["length"] ? number : keyof List & `${number}`;
