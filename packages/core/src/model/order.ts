// The order check: each this-tick read needs an earlier node.
import type { Cycle, Premature } from "../errors/messages.js";
import type { OneOf } from "../errors/refuse.js";
import type { CycleOf, MemberNames } from "./cycle.js";
import type { Below, Digit, Lowest, Next } from "./positions.js";
import type { Fault, Lookup, Reads, Rows, Writers, Written } from "./table.js";

/** A position, and the names that its node needs too early. */
interface Early<At extends string = string, Names extends string = string> {
  readonly at: At;
  readonly names: Names;
}

/** The early reads in the first ten nodes that have any. `Ready` is the names estimated before position `${Tens}0`. */
export type EarlyReads<T extends Rows, All extends string, Ready, Tens extends string = ""> = `${Tens}0` extends All
  ? [EarlyInTen<T, All, Ready, Tens, Digit>] extends [never]
    ? EarlyReads<T, All, Ready | Written<T[`${Tens}${Digit}` & All]>["name"], Next<Tens>>
    : EarlyInTen<T, All, Ready, Tens, Digit>
  : never;

type EarlyInTen<T extends Rows, All extends string, Ready, Tens extends string, D extends Digit> = D extends unknown
  ? `${Tens}${D}` extends All
    ? EarlyAt<`${Tens}${D}`, Exclude<Reads<T[`${Tens}${D}`]>["~now"], Ready>, Written<T[`${Tens}${Below[D]}`]>["name"]>
    : never
  : never;

type EarlyAt<At extends string, Name extends string, Near> = Name extends Near ? never : Early<At, Name>;

export type OrderFault<
  T extends Rows,
  All extends string,
  Found extends Early,
  At extends string = Lowest<Found["at"]>,
> = Fault<At, EarlyMessage<T, Writers<T, All>, At, OneOf<Extract<Found, Early<At>>["names"]>>>;

type EarlyMessage<T extends Rows, W, At extends string, Name extends string> =
  CycleOf<T, W, At, Lookup<W, Name>> extends infer Members extends string
    ? [Members] extends [never]
      ? Premature<T[At]["name"], Name, T[Lookup<W, Name>]["name"]>
      : Cycle<T[At]["name"], Name, MemberNames<T, Members>>
    : never;
