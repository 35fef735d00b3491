// Tells what another JavaScript engine or processor may have rounded otherwise from a real difference.
import { BARE, classOf, isObject } from "@sd-logic/core/internal";

/** Rounding is at most this share of the largest number that went into a result: some 45,000 of its last bits. */
const SHARE = 1e-11;
/** A large number, such as a time, must not hide a change in a small one. So beyond this, a size counts no more. */
const MAX_SCALE = 100;
/** A large number's own rounding is at most this share of it. */
const SHARE_OF_LARGE = 1e-13;
/** A `Float32Array` rounds once more. */
const SHARE_OF_FLOAT32 = 2 ** -22;

/** Whether a number has few digits, as one has that is left when two of ordinary size nearly cancel. */
const isRemainder = (value: number): boolean => Number.isInteger(value * 2 ** 64);

/** `scale` gives the size of the largest number that the two were worked out from. */
function differsByRounding(a: number, b: number, scale: () => number, share: number): boolean {
  const [gap, size] = [Math.abs(a - b), Math.max(Math.abs(a), Math.abs(b))];
  // Whole numbers are exact, up to where they no longer fit.
  if (!Number.isFinite(gap) || (gap > 0 && Number.isSafeInteger(a) && Number.isSafeInteger(b))) return false;
  if (gap <= share * size) return true;
  if (gap > SHARE * MAX_SCALE) return false;
  return gap <= SHARE * Math.max(size, isRemainder(a) && isRemainder(b) ? 1 : 0, scale());
}

const FLOAT_ARRAYS = ["Float32Array", "Float64Array"];

/** The size of the largest finite number in a value. */
export function largestIn(root: unknown): number {
  let largest = 0;
  const all = new Set([root]);
  for (const value of all) {
    if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value as number));
    else if (isObject(value))
      for (const part of Symbol.iterator in value ? (value as unknown as unknown[]) : Object.values(value))
        all.add(part);
  }
  return largest;
}

/**
 * `actual`, with each number that differs from its place in `logged` by rounding alone replaced by that one. Only the
 * objects that hold such a number are copied, so with none it is `actual` itself.
 */
export function withLoggedRounding(logged: unknown, actual: unknown, scale: () => number): unknown {
  const copies = new Map<unknown, unknown>();

  /** The items, unless none has changed. */
  function changedItems(old: ArrayLike<unknown>, now: ArrayLike<unknown>, share?: number): unknown[] | undefined {
    const items = Array.from(now, (item, i) => follow(old[i], item, share));
    return items.some((item, i) => !Object.is(item, now[i])) ? items : undefined;
  }

  function followObject(old: object, now: object, kind: string): unknown {
    if (kind === "Map" || kind === "Set") {
      const items = changedItems([...(old as Set<unknown>)], [...(now as Set<unknown>)]);
      return items && (kind === "Map" ? new Map(items as [unknown, unknown][]) : new Set(items));
    }
    if (kind === "Array" || FLOAT_ARRAYS.includes(kind)) {
      const list = now as unknown[];
      const items = changedItems(old as unknown[], list, kind === "Float32Array" ? SHARE_OF_FLOAT32 : undefined);
      return items && list.map((_, i) => items[i]);
    }
    if (kind !== "Object" && kind !== BARE) return undefined;
    const keys = Object.keys(now);
    const items = changedItems(
      keys.map((key) => (old as Record<string, unknown>)[key]),
      Object.values(now),
    );
    const fields = items && Object.fromEntries(keys.map((key, i) => [key, items[i]]));
    return fields && Object.setPrototypeOf(fields, Object.getPrototypeOf(now));
  }

  function follow(old: unknown, now: unknown, share = SHARE_OF_LARGE): unknown {
    if (Object.is(old, now)) return now;
    if (typeof old === "number" && typeof now === "number")
      return differsByRounding(old, now, scale, share) ? old : now;
    if (!isObject(old) || !isObject(now) || classOf(old) !== classOf(now)) return now;
    if (!copies.has(now)) copies.set(now, followObject(old, now, classOf(now)) ?? now);
    return copies.get(now);
  }

  return follow(logged, actual);
}
