// Finds the first node that does not fit those before it. Every model takes this walk, so it does as
// little as it can for each node, and leaves the reason to diagnose.ts.
import type { Fits } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { Below, Digit, Next } from "./positions.js";
import type { Needs, Rows, Writes } from "./table.js";
import type { IsChoice } from "./visible.js";

/** Ten nodes with a fault among them, and the names of the nodes and dimensions before them. */
export interface Stop<Tens extends string = string, Named = unknown, Ready = unknown> {
  readonly tens: Tens;
  readonly named: Named;
  readonly ready: Ready;
}

/** A `Stop`, or `never`. `Named` and `Ready` are the nodes and dimensions before position `${Tens}0`. */
export type Walk<
  T extends Rows,
  All extends string,
  Ready,
  Named = never,
  Tens extends string = "",
> = `${Tens}0` extends All
  ? Fits<Clashes<T[Ten<All, Tens>], Named, Ready> | ClashesWithin<T, Tens, DigitsOf<All, Tens>>, never> extends true
    ? Walk<T, All, Ready | Writes<T[Ten<All, Tens>]>, Named | T[Ten<All, Tens>]["name"], Next<Tens>>
    : Stop<Tens, Named, Ready>
  : never;

/** The last digits of the positions in a ten. Only the last ten may lack some. */
export type DigitsOf<All, Tens extends string> = `${Tens}9` extends All
  ? Digit
  : { [D in Digit]: `${Tens}${D}` extends All ? D : never }[Digit];

/** The positions in a ten. */
type Ten<All, Tens extends string> = `${Tens}${DigitsOf<All, Tens>}`;

/** Not `never` if a ten, taken as a whole, repeats an earlier name or needs a later one. */
type Clashes<N extends AnyNode, Named, Ready> =
  (N["name"] & Named) | (Writes<N> & Ready) | ([Needs<N>] extends [Ready | Writes<N>] ? never : true);

/** Not `never` if a node repeats a name within its ten, or estimates what has been needed there. */
type ClashesWithin<T extends Rows, Tens extends string, D extends Digit> = D extends unknown
  ? ClashesWith<T[`${Tens}${D}`], T[`${Tens}${Below[D]}`]>
  : never;

type ClashesWith<N extends AnyNode, Earlier extends AnyNode> =
  IsChoice<N> | (N["name"] & Earlier["name"]) | (Writes<N> & (Writes<Earlier> | Needs<Earlier | N>));
