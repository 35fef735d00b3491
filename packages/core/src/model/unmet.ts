// Reads of a dimension that no node estimates, or that one estimates as another type.
import type { AnySd } from "../dimension/sd.js";
import type { Conflicting, NeverWritten, UncheckedNode } from "../errors/messages.js";
import type { OneOf } from "../errors/refuse.js";
import type { Lookup, Reads, Rows, Writers } from "./table.js";
import type { IsVague } from "./visible.js";

/**
 * Those of the dimensions `S` that `Types` does not supply. A writer may be more precise than its
 * reader. `Needed` is the names that must be there: any, for a model, and its own, for a subsystem.
 */
export type Unmet<S extends AnySd, Types, Names extends keyof Types, Needed> = S extends unknown
  ? S["name"] extends Names
    ? [Types[S["name"]]] extends [S["~value"]]
      ? never
      : S
    : S["name"] extends Needed
      ? S
      : never
  : never;

/** The positions of the nodes that have an unmet read. */
export type UnmetReaders<T extends Rows, I extends string, Types, Names extends keyof Types, Needed> = I extends unknown
  ? [Unmet<Reads<T[I]>["~sd"], Types, Names, Needed>] extends [never]
    ? never
    : I
  : never;

/** Why `Reader` cannot have one of the dimensions `S`. */
export type UnmetMessage<T extends Rows, All extends string, Reader extends string, S extends AnySd> = OneOf<
  S extends unknown
    ? true extends IsVague<S["name"]>
      ? UncheckedNode
      : S["name"] extends keyof Writers<T, All>
        ? Conflicting<Reader, S["name"], T[Lookup<Writers<T, All>, S["name"]>]["name"]>
        : NeverWritten<Reader, S["name"]>
    : never
>;
