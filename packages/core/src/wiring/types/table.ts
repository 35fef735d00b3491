// What the type-level checks look up in a list of nodes: its positions, and what each node reads and estimates.
import type { AnySd } from "../../dimension/sd.js";
import type { FaultAt } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";

export type Nodes = readonly AnyNode[];

/** Nodes by position. */
export type Rows = Readonly<Record<string, AnyNode>>;

export type Positions<L> = keyof L & `${number}`;

export type RowsOf<L extends Nodes> = { [I in Positions<L>]: L[I] };

/** The dimensions that a node, or a union of nodes, estimates. */
export type Written<N extends AnyNode> = N["estimates"][number];

/** Their names. */
export type Writes<N extends AnyNode> = N["estimates"][number]["name"];

/** All reads of a node, or of a union of nodes. */
export type Reads<N extends AnyNode> = N["requires"][number]["~reads"];

/** The names that it needs an earlier node to estimate this tick. */
export type Needs<N extends AnyNode> = N["requires"][number]["~reads"]["~now"];

/**
 * A table by name. Each table is an intersection that begins with this type, two index signatures and
 * all: without them, the compiler goes over all of a mapped type's keys for each look-up.
 */
export interface ByName {
  readonly [name: string | symbol]: unknown;
}

/** For each dimension's name, the positions of the nodes that estimate it. */
export type Writers<T extends Rows, All extends string> = ByName & { [I in All as Writes<T[I]>]: I };

/** For each dimension's name, the type that it is estimated as. */
export type TypesOf<All extends AnySd> = ByName & { [S in All as S["name"]]: S["~value"] };

export type WrittenTypes<N extends AnyNode> = TypesOf<Written<N>>;

/** A problem as the types report it: a position in a list, and a sentence. */
export type Fault<At extends string = string, Message extends string = string> = FaultAt<At, Message>;
