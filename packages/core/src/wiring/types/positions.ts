// A position is a tuple index as text: "0", "1", … The checks visit them ten at a time, by their
// digits, since taking a tuple apart is quadratic and recursion ends at 1,000 steps.
import type { IsUnion } from "./visible.js";

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

/** The digits below each digit. */
export interface Below {
  "0": never;
  "1": "0";
  "2": Below["1"] | "1";
  "3": Below["2"] | "2";
  "4": Below["3"] | "3";
  "5": Below["4"] | "4";
  "6": Below["5"] | "5";
  "7": Below["6"] | "6";
  "8": Below["7"] | "7";
  "9": Below["8"] | "8";
}

type Above = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

/** Adds one to a number in digits, where "" is zero. */
export type Next<Count extends string> = Count extends ""
  ? "1"
  : Count extends `${infer Tens}9`
    ? `${Next<Tens>}0`
    : { [D in Below["9"]]: Count extends `${infer Tens}${D}` ? `${Tens}${Above[D]}` : never }[Below["9"]];

/** The lowest of some positions, or `never` if there are none. */
export type Lowest<Positions extends string> = [IsUnion<Positions>] extends [never]
  ? Positions
  : LowestFrom<Positions, ""> extends infer At extends string
    ? At
    : never;

type LowestFrom<Positions extends string, Tens extends string> = [`${Tens}${Digit}` & Positions] extends [never]
  ? LowestFrom<Positions, Next<Tens>>
  : LowestOfTen<Positions, Tens, Digit>;

type LowestOfTen<Positions extends string, Tens extends string, D extends Digit> = D extends unknown
  ? [`${Tens}${Below[D]}` & Positions] extends [never]
    ? `${Tens}${D}` & Positions
    : never
  : never;
