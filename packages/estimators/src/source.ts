import { demand, recipeOf } from "@sd-logic/core/internal";
import { type AnyRead, lang, type Requirement } from "sd-logic";

/** Where an estimator gets a `T` on each tick: a dimension, a parameter, a past read or a lang. */
export interface Source<T> {
  readonly "~value": T;
  readonly "~reads": AnyRead;
  as<Key extends string>(key: Key): Requirement<Key, T, AnyRead>;
}

export const isSource = <T>(value: Source<T> | T): value is Source<T> =>
  value !== undefined && value !== null && recipeOf(value) !== undefined;

export function demandSource<T>(value: Source<T>, what: string): Source<T> {
  demand(isSource(value), what, "a dimension, a past read or a lang", value);
  return value;
}

/** `value` if it is a source, else a source of that constant, which `check` sees first. */
export function sourceOf<T>(value: Source<T> | T, check: (constant: T) => void): Source<T> {
  if (isSource(value)) return value;
  check(value);
  const constant: Source<unknown> = lang({ requires: [], logic: (): unknown => value });
  return constant as Source<T>;
}
