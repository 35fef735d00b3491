// Two nodes with one name, and two nodes that estimate one dimension.
import type { DuplicateNode, Overwriting } from "../errors/messages.js";
import type { OneOf } from "../errors/refuse.js";
import type { Lowest } from "./positions.js";
import type { Fault, Lookup, NameAt, Rows, Writers, Written } from "./table.js";

type Named<T extends Rows, All extends string> = { [I in All as T[I]["name"]]: I };

/** Every position in a table of positions by name, but for the first of each name. */
type Repeats<Table> = { [Name in keyof Table]: AllButLowest<Table[Name]> }[keyof Table];

type AllButLowest<I, All = I> = I extends string
  ? [All] extends [I]
    ? never
    : Exclude<I, Lowest<All & string>>
  : never;

export type RepeatedNames<T extends Rows, All extends string> = Repeats<Named<T, All>>;

export type RepeatedWriters<T extends Rows, All extends string> = Repeats<Writers<T, All>>;

export type NameFault<T extends Rows, At extends string> = Fault<At, DuplicateNode<T[At]["name"]>>;

export type WriterFault<T extends Rows, All extends string, At extends string> = Fault<
  At,
  OneOf<Overwritten<T, Writers<T, All>, At, Written<T[At]>["name"]>>
>;

type Overwritten<T extends Rows, W, At extends string, Name extends string> = Name extends unknown
  ? Lowest<Lookup<W, Name>> extends At
    ? never
    : Overwriting<T[At]["name"], Name, NameAt<T, Lowest<Lookup<W, Name>>>>
  : never;
