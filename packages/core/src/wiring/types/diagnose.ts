// Says what is wrong where the walk stopped. The compiler comes here only for a model that is refused.
import type { DuplicateNode, NeverWritten, Overwriting, Premature, UncheckedNode } from "../../errors/messages.js";
import type { OneOf, Or } from "../../errors/refuse.js";
import type { CycleMessage } from "./border-cycle.js";
import type { CycleOf } from "./cycle.js";
import type { FullName, ReaderName, ReadersIn, Using, WriterName } from "./inner-nodes.js";
import type { Below, Digit, Lowest } from "./positions.js";
import type { Fault, Needs, Rows, Writers, Writes } from "./table.js";
import type { IsChoice, IsVague } from "./visible.js";
import type { DigitsOf, Stop } from "./walk.js";

/** The first fault among the ten nodes of `S`. */
export type Diagnose<T extends Rows, All extends string, S extends Stop, D extends Digit = "0"> =
  D extends DigitsOf<All, S["tens"]>
    ? ProblemAtDigit<T, All, S, D> extends infer Message extends string
      ? [Message] extends [never]
        ? Diagnose<T, All, S, Following[D]>
        : Fault<`${S["tens"]}${D}`, Message>
      : never
    : never;

type Following = ["1", "2", "3", "4", "5", "6", "7", "8", "9", never];

type ProblemAtDigit<T extends Rows, All extends string, S extends Stop, D extends Digit> = ProblemAt<
  T,
  All,
  `${S["tens"]}${D}`,
  S["named"] | T[`${S["tens"]}${Below[D]}`]["name"],
  S["ready"] | Writes<T[`${S["tens"]}${Below[D]}`]>
>;

/** Why the node at `At` cannot follow the nodes `Named`, which estimate `Ready`; or `never`. */
type ProblemAt<T extends Rows, All extends string, At extends string, Named, Ready> =
  true extends IsChoice<T[At]>
    ? UncheckedNode
    : T[At]["name"] extends Named
      ? DuplicateNode<T[At]["name"]>
      : Or<
          Overwritten<T, All, At, OneOf<Extract<Writes<T[At]>, Ready>>>,
          0 extends 1 & Needs<T[At]> ? UncheckedNode : NotReady<T, All, At, Ready, OneOf<Exclude<Needs<T[At]>, Ready>>>
        >;

/** The position of the first node that estimates `Name`. */
export type WriterOf<T extends Rows, All extends string, Name extends string> = Lowest<Writers<T, All>[Name] & string>;

type Overwritten<T extends Rows, All extends string, At extends string, Name> = Name extends string
  ? Overwriting<WriterName<T[At], Name>, Name, WriterName<T[WriterOf<T, All, Name>], Name>>
  : never;

type NotReady<T extends Rows, All extends string, At extends string, Ready, Name> = Name extends string
  ? true extends IsVague<Name>
    ? UncheckedNode
    : Name extends Writes<T[All]>
      ? Misordered<
          T,
          At,
          Name,
          WriterOf<T, All, Name>,
          CycleOf<T, Writers<T, All>, Exclude<Writes<T[All]>, Ready>, At, WriterOf<T, All, Name>>
        >
      : NeverWritten<ReaderName<T[At], Name>, Name>
  : never;

type Misordered<
  T extends Rows,
  At extends string,
  Name extends string,
  Writer extends string,
  Members extends string,
> = [Members] extends [never]
  ? Premature<
      FullName<T[At], Using<ReadersIn<T[At], Name>, "needs", Name>>,
      Name,
      WriterName<T[Writer], Name>,
      T[Writer]["name"]
    >
  : CycleMessage<T, Members, At, Name, Writer>;
