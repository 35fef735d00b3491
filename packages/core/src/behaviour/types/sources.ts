import type { AnyRead } from "../../dimension/requirement.js";
import type { FaultAt } from "../../errors/refuse.js";
import type { NotCondition } from "../messages.js";

/** A dimension, a parameter, a past read or a lang that gives a `Value`. */
export interface Source<Value> {
  readonly "~value": Value;
  readonly "~reads": AnyRead;
}

/** All that the sources among `T` read. */
export type SourceReads<T> = T extends Source<unknown> ? T["~reads"] : never;

/**
 * A fault for each of the keys `Key` under which `T`, a part of `Owner`, has something else than a condition.
 * An optional `unknown` is the bound, which the compiler falls back on for a mistake that it then names itself.
 */
export type NonConditions<Owner extends string, T, Key extends string> = Key extends keyof T
  ? [T[Key]] extends [Source<boolean> | undefined]
    ? never
    : Partial<Record<Key, unknown>> extends Pick<T, Key>
      ? never
      : FaultAt<Key, NotCondition<Owner, Key>>
  : never;
