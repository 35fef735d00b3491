// Tells a wrong order from a cycle. The compiler comes here only for a model that is already refused.
import type { Lowest, Next } from "./positions.js";
import type { Lookup, NameAt, Reads, Rows } from "./table.js";

/** The positions of the nodes that the nodes at `I` need this tick. */
type Needs<T extends Rows, W, I extends string> = W[Reads<T[I]>["~now"] & keyof W] & string;

/** The search gives up after this many links, and the message then says only that the order is wrong. */
type MaxLinks = "200";

/** `Edge`, and all that it needs, however indirectly. */
type Upstream<T extends Rows, W, Edge extends string, Found = never, Links extends string = ""> = [Edge] extends [never]
  ? Found
  : Links extends MaxLinks
    ? Found
    : Upstream<T, W, Exclude<Needs<T, W, Edge>, Found | Edge>, Found | Edge, Next<Links>>;

/** `Edge`, and all in `Among` that need it, however indirectly. */
type Downstream<T extends Rows, W, Edge extends string, Among extends string, Found = never> = [Edge] extends [never]
  ? Found
  : Downstream<T, W, Needing<T, W, Exclude<Among, Edge>, Edge>, Exclude<Among, Edge>, Found | Edge>;

type Needing<T extends Rows, W, I extends string, Targets> = I extends unknown
  ? [Lookup<W, Reads<T[I]>["~now"]> & Targets] extends [never]
    ? never
    : I
  : never;

/** The positions in the cycle through `Reader` and `Writer`, or `never` if there is none. */
export type CycleOf<T extends Rows, W, Reader extends string, Writer extends string> =
  Upstream<T, W, Writer> extends infer Above extends string
    ? Reader extends Above
      ? Downstream<T, W, Reader, Above>
      : never
    : never;

/** The first eight members' names, in the list's order, as rules.ts writes them. */
export type MemberNames<T extends Rows, Members extends string, Count extends string = "1"> = Count extends "9"
  ? "..."
  : [Members] extends [Lowest<Members>]
    ? T[Members]["name"]
    : `${NameAt<T, Lowest<Members>>}, ${MemberNames<T, Exclude<Members, Lowest<Members>>, Next<Count>>}`;
