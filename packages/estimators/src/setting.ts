// A setting is a constant, which is checked at once, or a source, which is checked on each tick.
import { demand } from "@sd-logic/core/internal";
import { lang } from "sd-logic";
import { refuseValue } from "./checks.js";
import { isSource, type Source, sourceOf } from "./source.js";

export type Amount = Source<number> | number;
export type Flag = Source<boolean> | boolean;

/** What a setting must be, in words and as a test. */
export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

export const numberRule = (expected: string, holds: (value: number) => boolean): Rule => [
  expected,
  (value) => typeof value === "number" && holds(value),
];

export const FINITE: Rule = ["a finite number", Number.isFinite];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const POSITIVE: Rule = /* @__PURE__ */ numberRule("a number above 0", (value) => value > 0);
export const FRACTION: Rule = /* @__PURE__ */ numberRule("a number from 0 to 1", (value) => value >= 0 && value <= 1);
export const DURATION: Rule = /* @__PURE__ */ numberRule(
  "a finite number of milliseconds, 0 or more",
  (value) => value >= 0 && value < Infinity,
);

export const wholeUpTo = (most: number): Rule =>
  numberRule(`a whole number from 1 to ${most}`, (value) => Number.isInteger(value) && value >= 1 && value <= most);

export function demandRule(value: unknown, what: string, [expected, holds]: Rule): void {
  demand(holds(value), what, expected, value);
}

/** A setting whose source is left for the estimator to check, on the ticks that use it. */
export const unchecked = <T>(given: Source<T> | T, what: string, rule: Rule): Source<T> =>
  sourceOf(given, (value) => demandRule(value, what, rule));

export function setting<T>(given: Source<T> | T, what: string, rule: Rule): Source<T> {
  if (!isSource(given)) return unchecked(given, what, rule);
  const [expected, holds] = rule;
  const checked: Source<unknown> = lang({
    requires: [(given as Source<unknown>).as("value")],
    logic: ({ value }): unknown => (holds(value) ? value : refuseValue(what, expected, value)),
  });
  return checked as Source<T>;
}

/** An `initial` number that may be left out. */
export const initialOf = (given: Amount | undefined, name: string): Source<number | undefined> =>
  sourceOf<number | undefined>(given, (value) => value === undefined || demandRule(value, `${name}'s initial`, FINITE));
