// Whether the types can see a list well enough to check it.
import type { Nodes, Rows } from "./table.js";

/** `true` for a union of several types. */
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** `true` unless a name is one known text: not `string`, a pattern, `any` or a union. */
export type IsVague<Name extends string> = NonNullable<unknown> extends Record<Name, 0> ? true : IsUnion<Name>;

/** `true` unless `L` is one tuple of a fixed length. */
export type IsLoose<L extends readonly unknown[]> = number extends L["length"]
  ? true
  : IsUnion<L["length"]> | IsUnion<L>;

type HasVagueName<E extends Nodes[number]["estimates"]> = { [I in keyof E]: IsVague<E[I]["name"]> }[number];

/** The positions of nodes whose name or estimates the types cannot tell. */
export type VagueNodes<T extends Rows, I extends string> = I extends unknown
  ? true extends IsVague<T[I]["name"]> | IsLoose<T[I]["estimates"]> | HasVagueName<T[I]["estimates"]>
    ? I
    : never
  : never;
