import type { AnyNode } from "../node/node.js";

export type Nodes = readonly AnyNode[];

/** Nodes by position. */
export type Rows = Readonly<Record<string, AnyNode>>;

export type Positions<L> = keyof L & `${number}`;

export type RowsOf<L extends Nodes> = { [I in Positions<L>]: L[I] };

/** The dimensions that a node, or a union of nodes, estimates. */
export type Written<N extends AnyNode> = N["estimates"][number];

/** All reads of a node, or of a union of nodes. */
export type Reads<N extends AnyNode> = N["requires"][number]["~reads"];

/** For each dimension's name, the positions of the nodes that estimate it. */
export type Writers<T extends Rows, All extends string> = { [I in All as T[I]["estimates"][number]["name"]]: I };

/** For each dimension's name, the type that it is estimated as. */
export type WrittenTypes<N extends AnyNode> = { [S in Written<N> as S["name"]]: S["~value"] };

/** The positions that `Table` has for `Name`, or `never`. */
export type Lookup<Table, Name> = Name extends keyof Table ? Table[Name] & string : never;

/** A problem as the types report it. */
export interface Fault<At extends string = string, Message extends string = string> {
  readonly at: At;
  readonly message: Message;
}

/** The name of the node at a position. */
export type NameAt<T extends Rows, I extends string> = T[I]["name"];
