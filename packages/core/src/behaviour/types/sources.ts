import type { AnyRead } from "../../dimension/requirement.js";

/** A dimension, a parameter, a past read or a lang that gives a `Value`. */
export interface Source<Value> {
  readonly "~value": Value;
  readonly "~reads": AnyRead;
}

/** All that the sources among `T` read. */
export type SourceReads<T> = T extends Source<unknown> ? T["~reads"] : never;
