// Reads of a dimension that no node estimates, or that one estimates as another type.
import type { AnyParam, AnySd } from "../../dimension/sd.js";
import type { Conflicting, NeverWritten, UncheckedNode } from "../../errors/messages.js";
import type { Fits, OneOf } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { ReaderName, WriterName } from "./inner-nodes.js";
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

/** Why the node `Reader` cannot have one of the dimensions `S` from the nodes `N`. */
export type UnmetMessage<N extends AnyNode, Reader extends AnyNode, S extends AnySd, All = S> = OneOf<
  S extends unknown
    ? true extends IsVague<S["name"]>
      ? UncheckedNode
      : S["name"] extends Writes<N>
        ? Conflicting<MistakenReader<Reader, S["name"], All>, S["name"], WriterAmong<N, S["name"]>>
        : NeverWritten<ReaderName<Reader, S["name"]>, S["name"]>
    : never
>;

/** An inner node is listed without its types, so one is named only if all that read `Name` are `Wrong`. */
type MistakenReader<Reader extends AnyNode, Name, Wrong> = Name extends Exclude<Reads<Reader>["~sd"], Wrong>["name"]
  ? Reader["name"]
  : ReaderName<Reader, Name>;

type WriterAmong<N extends AnyNode, Name> = N extends unknown
  ? Name extends Writes<N>
    ? WriterName<N, Name>
    : never
  : never;
