// The wiring rules in the types; rules.ts is their run-time twin.
import type { UncheckedList, UncheckedNode } from "../errors/messages.js";
import type { Or } from "../errors/refuse.js";
import type { NameFault, RepeatedNames, RepeatedWriters, WriterFault } from "./duplicates.js";
import type { EarlyReads, OrderFault } from "./order.js";
import type { Lowest } from "./positions.js";
import type { Fault, Nodes, Positions, Reads, Rows, RowsOf, Written, WrittenTypes } from "./table.js";
import type { Unmet, UnmetMessage, UnmetReaders } from "./unmet.js";
import type { IsLoose, VagueNodes } from "./visible.js";

/** A model supplies all its own reads. A subsystem may read from outside. */
export type Boundary = "closed" | "open";

/** The first `Fault` of a tuple of nodes, or `never`. Each check may rely on those before it. */
export type FirstProblem<L extends Nodes, B extends Boundary> = CheckVisible<RowsOf<L>, Positions<L>, B>;

type CheckVisible<T extends Rows, All extends string, B> = [VagueNodes<T, All>] extends [never]
  ? CheckNames<T, All, B>
  : Fault<Lowest<VagueNodes<T, All>>, UncheckedNode>;

type CheckNames<T extends Rows, All extends string, B> = [RepeatedNames<T, All>] extends [never]
  ? CheckWriters<T, All, B>
  : NameFault<T, Lowest<RepeatedNames<T, All>>>;

type CheckWriters<T extends Rows, All extends string, B> = [RepeatedWriters<T, All>] extends [never]
  ? CheckReads<T, All, WrittenTypes<T[All]>, B extends "closed" ? string : never>
  : WriterFault<T, All, Lowest<RepeatedWriters<T, All>>>;

type CheckReads<T extends Rows, All extends string, Types, Needed> = [
  Unmet<Reads<T[All]>["~sd"], Types, keyof Types, Needed>,
] extends [never]
  ? CheckOrder<T, All, [Needed] extends [never] ? Outside<T, All> : never>
  : ReadFault<T, All, Types, Needed, Lowest<UnmetReaders<T, All, Types, keyof Types, Needed>>>;

type ReadFault<T extends Rows, All extends string, Types, Needed, At extends string> = Fault<
  At,
  UnmetMessage<T, All, T[At]["name"], Unmet<Reads<T[At]>["~sd"], Types, keyof Types, Needed>>
>;

/** The names that a subsystem needs from outside, which count as estimated before it. */
type Outside<T extends Rows, All extends string> = Exclude<Reads<T[All]>["~now"], Written<T[All]>["name"]>;

type CheckOrder<T extends Rows, All extends string, Ready> = [EarlyReads<T, All, Ready>] extends [never]
  ? never
  : OrderFault<T, All, EarlyReads<T, All, Ready>>;

/** The list with its guilty node replaced by the message, so that the error is short and sits on that node. */
type Blame<L extends Nodes, F extends Fault> = { [I in keyof L]: I extends F["at"] ? F["message"] : unknown };

/** The parameter type for a list of nodes: `L` itself if it is sound. */
export type Checked<L extends Nodes, B extends Boundary> =
  true extends IsLoose<L>
    ? UncheckedList
    : 0 extends 1 & L[number]
      ? UncheckedNode
      : [FirstProblem<L, B>] extends [never]
        ? L
        : NoInfer<Blame<L, FirstProblem<L, B>>>;

/** No parameter type can refuse an argument that is `any`, so the type of `this` does. */
export type NotAny<L> = 0 extends 1 & L ? UncheckedList : unknown;

/** The same check as a bound on `L`. Only a mapped type may stand in its own parameter's bound. */
export type Ordered<L extends Nodes> = {
  readonly [Key in "length"]: true extends IsLoose<L>
    ? UncheckedList
    : Or<FirstProblem<L, "closed">["message"], number>;
};
