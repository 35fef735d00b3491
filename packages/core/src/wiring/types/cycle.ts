// Tells a wrong order from a cycle. `W` gives the writers of each name. `Open` is the names that no node
// before the reader estimates: those nodes are in order, so no cycle passes through them.
import type { Lowest, Next } from "./positions.js";
import type { ByName, Needs, Rows } from "./table.js";

/** The positions of the nodes that the nodes at `I` need this tick. */
type Suppliers<T extends Rows, W extends ByName, Open, I extends string> = FirstWriters<W, Extract<Needs<T[I]>, Open>>;

type FirstWriters<W extends ByName, Name> = Name extends string ? Lowest<W[Name] & string> : never;

/** The search gives up after this many links, and the message then says only that the order is wrong. */
type MaxLinks = "200";

/** `Edge`, and all that it needs, however indirectly. */
type Upstream<T extends Rows, W extends ByName, Open, Edge extends string, Found = never, Links extends string = ""> = [
  Edge,
] extends [never]
  ? Found
  : Links extends MaxLinks
    ? Found
    : Upstream<T, W, Open, Exclude<Suppliers<T, W, Open, Edge>, Found | Edge>, Found | Edge, Next<Links>>;

/** `Edge`, and all that need it, however indirectly. */
type Downstream<Users extends ByName, Edge extends string, Found = never> = [Edge] extends [never]
  ? Found
  : Downstream<Users, Exclude<Users[Edge] & string, Found | Edge>, Found | Edge>;

/** For each position in `Among`, itself and those in `Among` that need it. */
type UsersOf<T extends Rows, W extends ByName, Open, Among extends string> = ByName & {
  [I in Among as I | Suppliers<T, W, Open, I>]: I;
};

/** The positions in the cycle through `Reader` and `Writer`, or `never` if there is none. */
export type CycleOf<T extends Rows, W extends ByName, Open, Reader extends string, Writer extends string> =
  Upstream<T, W, Open, Writer> extends infer Above extends string
    ? Reader extends Above
      ? Downstream<UsersOf<T, W, Open, Above>, Reader>
      : never
    : never;

/** The first eight members' names, in the list's order, as ../rules.ts writes them. */
export type MemberNames<T extends Rows, Members extends string, Count extends string = "1"> = Count extends "9"
  ? "..."
  : Lowest<Members> extends infer At extends string
    ? [Members] extends [At]
      ? T[At]["name"]
      : `${T[At]["name"]}, ${MemberNames<T, Exclude<Members, At>, Next<Count>>}`
    : never;
