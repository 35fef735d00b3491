// Checks of arguments, each of which throws `Invalid_argument` with what was wanted and what came.
import { SdError } from "./sd-error.js";

/** The furthest back, in ticks, that a model may read or keep. */
export const MAX_DEPTH = 1_000_000;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** A short account of any value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return "an array";
  return isObject(value) ? "an object" : String(value);
}

/** Throws `Invalid_argument` unless `holds`. */
export function demand(holds: unknown, what: string, expected: string, value: unknown): asserts holds {
  if (!holds) throw new SdError(`Invalid_argument: ${what} must be ${expected}, but is ${describe(value)}.`);
}

export function demandWhole(value: unknown, what: string, min = 0, max: number = Infinity): number {
  if (Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  demand(false, what, `a whole number from ${min} ${max === Infinity ? "up" : `to ${max}`}`, value);
}

export const demandDepth = (value: unknown, what: string): number => demandWhole(value, what, 0, MAX_DEPTH);

export function demandMs(value: unknown, what: string): number {
  demand(Number.isFinite(value) && (value as number) >= 0, what, "a finite number of milliseconds, 0 or more", value);
  return value as number;
}

export function demandFunction(value: unknown, what: string, optional = false): void {
  demand(typeof value === "function" || (optional && value === undefined), what, "a function", value);
}

export function demandName(value: unknown, what: string): string {
  // `{ __proto__: 1 }` sets no property, so logic could never return that key.
  demand(
    typeof value === "string" && value !== "" && value !== "__proto__",
    what,
    'non-empty text other than "__proto__"',
    value,
  );
  return value;
}

/** Checks each entry of an array, holes included, and returns a frozen copy. */
export function demandList<T>(
  value: unknown,
  what: string,
  expected: string,
  test: (entry: unknown) => entry is T,
): readonly T[] {
  demand(Array.isArray(value), what, "an array", value);
  const entries: unknown[] = [...value];
  const bad = entries.findIndex((entry) => !test(entry));
  demand(bad < 0, `${what}[${bad}]`, expected, entries[bad]);
  return Object.freeze(entries as T[]);
}

/** Refuses a misspelt option, which would otherwise do nothing in silence. */
export function demandOptions(value: unknown, what: string, known: string): void {
  demand(isObject(value) && !Array.isArray(value), what, "an object", value);
  const names = known.split(", ");
  for (const key of Object.keys(value)) demand(names.includes(key), `each key of ${what}`, `one of ${known}`, key);
}
