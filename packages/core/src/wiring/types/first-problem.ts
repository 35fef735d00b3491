// The wiring rules in the types; ../rules.ts is their run-time twin.
import type { UnlessRefused } from "../../dimension/refused-mark.js";
import type { UncheckedGeneric, UncheckedList, UncheckedNode } from "../../errors/messages.js";
import type { Or, Refusal, SentenceOf } from "../../errors/refuse.js";
import type { LocalsOf } from "../../node/traits.js";
import type { Diagnose } from "./diagnose.js";
import type { LocalFault } from "./locals.js";
import type { Lowest } from "./positions.js";
import type { Fault, Needs, Nodes, Positions, Reads, Rows, RowsOf, Writes, WrittenTypes } from "./table.js";
import type { UnmetBy, UnmetMessage, UnmetReaders } from "./unmet.js";
import type { HasWide, IsLoose, WideNodes } from "./visible.js";
import type { Stop, Walk } from "./walk.js";

/** A model supplies all its own reads. A subsystem may read from outside. */
export type Boundary = "closed" | "open";

/** The first `Fault` of a tuple of nodes, or `never`. Each check may rely on those before it. */
export type FirstProblem<L extends Nodes, B extends Boundary> = UnlessRefused<
  Reads<L[number]>,
  CheckNames<RowsOf<L>, Positions<L>, B>
>;

/** While the compiler infers a list that a generic call gives, it tries `never`, which has every position. */
type CheckNames<T extends Rows, All extends string, B> = `${number}` extends All
  ? never
  : true extends HasWide<T[All]["name"] | Writes<T[All]>>
    ? Fault<Lowest<WideNodes<T, All>>, UncheckedNode>
    : CheckLocals<T, All, B, LocalsOf<T[All]>["name"]>;

type CheckLocals<T extends Rows, All extends string, B, Local extends string> = [Local] extends [never]
  ? CheckWiring<T, All, B>
  : Or<LocalFault<T, All, Local, B extends "open" ? true : false>, CheckWiring<T, All, B>>;

type CheckWiring<T extends Rows, All extends string, B> = B extends "closed"
  ? CheckOrder<T, All, Walk<T, All, never>, string>
  : CheckOrder<T, All, Walk<T, All, Outside<T, All>>, never>;

/** The names that a subsystem needs from outside, which count as estimated before it. */
type Outside<T extends Rows, All extends string> = Exclude<Needs<T[All]>, Writes<T[All]>>;

type CheckOrder<T extends Rows, All extends string, Stopped, Needed> = [Stopped] extends [never]
  ? CheckTypes<T, All, Needed>
  : Diagnose<T, All, Extract<Stopped, Stop>>;

type CheckTypes<T extends Rows, All extends string, Needed> = [UnmetBy<T[All], Reads<T[All]>["~sd"], Needed>] extends [
  never,
]
  ? never
  : ReadFault<T, All, Needed, Lowest<UnmetReaders<T, All, WrittenTypes<T[All]>, Writes<T[All]>, Needed>>>;

type ReadFault<T extends Rows, All extends string, Needed, At extends string> = Fault<
  At,
  UnmetMessage<T[All], T[At], UnmetBy<T[All], Reads<T[At]>["~sd"], Needed>>
>;

/** The parameter type for a list of nodes: `L` itself if it is sound. */
export type Checked<L extends Nodes, B extends Boundary> =
  true extends IsLoose<L>
    ? Refusal<UncheckedList>
    : 0 extends 1 & L[number]
      ? Refusal<UncheckedNode>
      : Undecided<UncheckedGeneric, L, B>;

/** While a name is a type parameter, this type has no answer, and the compiler prints it with `_Why`. */
type Undecided<_Why, L extends Nodes, B extends Boundary> = [FirstProblem<L, B>] extends [never]
  ? L
  : Refusal<FirstProblem<L, B>>;

/** No parameter type can refuse an argument that is `any`, so the type of `this` does. */
export type NotAny<L, Why = UncheckedList> = 0 extends 1 & L ? Why : unknown;

/** The same check as a bound on `L`. Only a mapped type may stand in its own parameter's bound. */
export type Ordered<L extends Nodes> = { readonly [I in keyof L]: MessageAt<ListFault<L>, I> };

type ListFault<L extends Nodes> = true extends IsLoose<L> ? Fault<string, UncheckedList> : FirstProblem<L, "closed">;

type MessageAt<F, I> = [F] extends [never]
  ? unknown
  : `${I & (string | number)}` extends Extract<F, Fault>["at"]
    ? SentenceOf<F>
    : unknown;

/** An `any` in the list would accept a message, so one of the list's own methods is made to refuse it. */
export interface WithoutAny<L extends Nodes> {
  readonly join: 0 extends 1 & L[number] ? UncheckedNode : unknown;
}
