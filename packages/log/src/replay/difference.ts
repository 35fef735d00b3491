import { ABSENT, BARE, classOf, isObject, pathStep, TYPED_ARRAYS } from "@sd-logic/core/internal";

/** Where two values first differ, and what each has there: `ABSENT` for a property that it lacks. */
export interface Difference {
  /** Such as `.pose.x` or `[3]`. Empty if the values differ as a whole. */
  readonly path: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

type Fields = Record<string | number, unknown>;

const within = (step: string, found: Difference | undefined): Difference | undefined =>
  found && { ...found, path: step + found.path };

const own = (fields: Fields, key: string | number): unknown => (Object.hasOwn(fields, key) ? fields[key] : ABSENT);

function isClose(a: number, b: number, tolerance: number): boolean {
  const gap = Math.abs(a - b);
  return tolerance > 0 && Number.isFinite(gap) && gap <= tolerance * Math.max(1, Math.abs(a), Math.abs(b));
}

/** The most that two texts may have in common at their start and still be shown whole. */
const SHARED_TEXT = 100;

function inText(a: string, b: string): Difference {
  let shared = 0;
  while (a[shared] === b[shared]) shared++;
  if (shared <= SHARED_TEXT) return { path: "", expected: a, actual: b };
  return { path: `.slice(${shared})`, expected: a.slice(shared), actual: b.slice(shared) };
}

function inItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>, tolerance: number): Difference | undefined {
  if (a.length !== b.length) return { path: ".length", expected: a.length, actual: b.length };
  for (let i = 0; i < a.length; i++) {
    const found = firstDifference(i in a ? a[i] : ABSENT, i in b ? b[i] : ABSENT, tolerance);
    if (found) return within(pathStep(i), found);
  }
  return undefined;
}

function inFields(a: Fields, b: Fields, tolerance: number): Difference | undefined {
  for (const key of Object.keys(a)) {
    const found = firstDifference(a[key], own(b, key), tolerance);
    if (found) return within(pathStep(key), found);
  }
  const extra = Object.keys(b).find((key) => !Object.hasOwn(a, key));
  return extra === undefined ? undefined : { path: pathStep(extra), expected: ABSENT, actual: b[extra] };
}

function inCollection(a: Map<unknown, unknown>, b: Map<unknown, unknown>, tolerance: number): Difference | undefined {
  if (a.size !== b.size) return { path: ".size", expected: a.size, actual: b.size };
  return (
    within(".keys()", inItems([...a.keys()], [...b.keys()], tolerance)) ??
    within(".values()", inItems([...a.values()], [...b.values()], tolerance))
  );
}

/**
 * Compares a logged value with another. Numbers match to the bit, all NaNs alike, or within `tolerance`:
 * absolute up to 1, and relative beyond. The order of a Map or a Set counts; that of an object's keys does not.
 */
export function firstDifference(expected: unknown, actual: unknown, tolerance = 0): Difference | undefined {
  if (Object.is(expected, actual)) return undefined;
  if (typeof expected === "number" && typeof actual === "number" && isClose(expected, actual, tolerance))
    return undefined;
  if (typeof expected === "string" && typeof actual === "string") return inText(expected, actual);
  const kind = isObject(expected) && isObject(actual) && classOf(expected) === classOf(actual) && classOf(expected);
  if (kind === "Object" || kind === BARE) return inFields(expected as Fields, actual as Fields, tolerance);
  if (kind === "Array" || (kind && TYPED_ARRAYS.includes(kind)))
    return inItems(expected as unknown[], actual as unknown[], tolerance);
  if (kind === "Map" || kind === "Set") return inCollection(expected as never, actual as never, tolerance);
  if (kind === "Date" && Object.is(Number(expected), Number(actual))) return undefined;
  return { path: "", expected, actual };
}
