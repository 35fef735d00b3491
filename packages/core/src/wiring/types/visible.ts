// Whether the types can see a list well enough to check it.
import type { AnyNode } from "../../node/node.js";
import type { Rows, Writes } from "./table.js";

/** `true` for a union of several types, else `never`. */
export type IsUnion<T, All = T> = T extends unknown ? (All extends T ? never : true) : never;

/** `true` if any of the names is `string`, a pattern or `any`. Those make an index signature, which no interface meets. */
export type HasWide<Names extends string> = Probe extends { [Name in Names | keyof Probe]?: unknown } ? never : true;

interface Probe {
  readonly "~probe": true;
}

/** `true` unless a name is one known text. */
export type IsVague<Name extends string> = HasWide<Name> | IsUnion<Name>;

/** `true` unless `L` is one tuple of a fixed length. */
export type IsLoose<L extends readonly unknown[]> = number extends L["length"]
  ? true
  : IsUnion<L["length"]> | IsUnion<L>;

type HasUnionName<E extends AnyNode["estimates"]> = { [I in keyof E]: IsUnion<E[I]["name"]> }[number];

/** `true` if `N` may be any of several nodes, or estimate any of several lists. */
export type IsChoice<N extends AnyNode> = N["estimates"]["length"] extends 1
  ? IsUnion<`${N["name"]} ${Writes<N>}`>
  : IsUnion<N["name"]> | IsLoose<N["estimates"]> | HasUnionName<N["estimates"]>;

/** Those of the positions `I` whose nodes have a wide name, or estimate one. */
export type WideNodes<T extends Rows, I extends string> = I extends unknown
  ? true extends HasWide<T[I]["name"] | Writes<T[I]>>
    ? I
    : never
  : never;

/** A parameter type: `Exact`, or `Loose` if one of `Names` is wide. While one is a type parameter, it accepts either. */
export type IfVisible<Names extends string, Exact, Loose> = {
  visible: Exact;
  wide: Loose;
  [undecided: string]: Exact | Loose;
}[[Names] extends [string] ? (true extends HasWide<Names> ? "wide" : "visible") : string];
