import { type AnySd, nameOf } from "../dimension/sd.js";
import { demand, isObject } from "../errors/arguments.js";

/** A number for each of some dimensions: `{ x: 5 }`, `[[x, 5]]` or a `Map`. */
export type PerSd = Readonly<Record<string, number>> | Iterable<readonly [AnySd | string, number]>;

/** Reads a {@link PerSd} by name, passing each number through `check`. */
export function byName(
  numbers: PerSd,
  what: string,
  check: (value: unknown, what: string) => number,
): Map<string, number> {
  const expected = "numbers by dimension, such as { x: 5 } or [[x, 5]]";
  demand(isObject(numbers), what, expected, numbers);
  const pairs =
    Symbol.iterator in numbers ? (numbers as Iterable<readonly [AnySd | string, number]>) : Object.entries(numbers);
  return new Map(
    Array.from(pairs, (pair) => {
      demand(Array.isArray(pair), what, expected, pair);
      const name = typeof pair[0] === "string" ? pair[0] : nameOf(pair[0]);
      return [name, check(pair[1], `${what} of "${name}"`)];
    }),
  );
}
