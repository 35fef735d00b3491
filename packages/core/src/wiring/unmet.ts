// Reads of a dimension that no node estimates, or that one estimates as another type.
import type { AnyParam, AnySd } from "../dimension/sd.js";
import type { Conflicting, NeverWritten, UncheckedNode } from "../errors/messages.js";
import type { Fits, OneOf } from "../errors/refuse.js";
import type { AnyNode } from "../node/node.js";
import type { ByName, Reads, Rows, Writes, WrittenTypes } from "./table.js";
import type { IsVague } from "./visible.js";

/**
 * Those of the dimensions `S` that `Types` does not supply. A writer may be more precise than its
 * reader. `Needed` is the names that must be among `Names`: any for a model, and none for a subsystem.
 */
export type Unmet<S extends AnySd, Types extends ByName, Names, Needed> = S extends unknown
  ? S["name"] extends Names
    ? Fits<Types[S["name"]], S["~value"]> extends true
      ? never
      : S
    : S["name"] extends Needed
      ? Exclude<S, AnyParam>
      : never
  : never;

/** The same, for what the nodes `N` estimate. */
export type UnmetBy<N extends AnyNode, S extends AnySd, Needed> = Unmet<S, WrittenTypes<N>, Writes<N>, Needed>;

/** Those of the positions `I` whose nodes have an unmet read. */
export type UnmetReaders<T extends Rows, I extends string, Types extends ByName, Names, Needed> = I extends unknown
  ? Fits<Unmet<Reads<T[I]>["~sd"], Types, Names, Needed>, never> extends true
    ? never
    : I
  : never;

/** Why `Reader` cannot have one of the dimensions `S` from the nodes `N`. */
export type UnmetMessage<N extends AnyNode, Reader extends string, S extends AnySd> = OneOf<
  S extends unknown
    ? true extends IsVague<S["name"]>
      ? UncheckedNode
      : S["name"] extends Writes<N>
        ? Conflicting<Reader, S["name"], WriterName<N, S["name"]>>
        : NeverWritten<Reader, S["name"]>
    : never
>;

type WriterName<N extends AnyNode, Name> = N extends unknown ? (Name extends Writes<N> ? N["name"] : never) : never;
