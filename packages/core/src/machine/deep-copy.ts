// Copies of values that may be changed in place. Frozen values, which are most, stay shared.
import { isObject } from "../errors/arguments.js";
import { isPlain } from "../lang/freeze.js";

/** From each object that has been met to its copy, so that one object met twice is still one. */
export type Copies = Map<unknown, unknown>;

/** A copy of an object's built-in contents, unless it cannot be copied. */
function shellOf(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (isPlain(value)) return {};
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof DataView) return new DataView(value.buffer.slice(0), value.byteOffset, value.byteLength);
  // A Buffer's own `slice` shares its memory.
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  return Object.prototype.toString.call(value) === "[object Object]" ? {} : undefined;
}

/** Large objects that have been found fixed, which they then stay. */
const fixed = new WeakSet<object>();
const LARGE = 32;

/** Most values are no deeper than this, and can be walked with no list of what has been met. */
const SHALLOW = 4;

const isFrozenData = (value: object): boolean => Object.isFrozen(value) && isPlain(value);

/** `undefined` if the object goes on beyond `depth`, as one that holds itself does. */
function isFixedWithin(value: object, depth: number): boolean | undefined {
  if (!isFrozenData(value)) return false;
  if (fixed.has(value)) return true;
  const parts = Object.values(value);
  for (const part of parts) {
    const verdict = !isObject(part) || (depth > 0 ? isFixedWithin(part, depth - 1) : undefined);
    if (!verdict) return verdict;
  }
  if (parts.length > LARGE) fixed.add(value);
  return true;
}

function isFixedAtAnyDepth(root: object): boolean {
  const all = new Set([root]);
  for (const value of all) {
    if (!isFrozenData(value)) return false;
    for (const part of Object.values(value)) if (isObject(part)) all.add(part);
  }
  return true;
}

/** Whether nothing in a value can change, so that a copy may share it. */
export const isFixed = (value: unknown): boolean =>
  !isObject(value) || (isFixedWithin(value, SHALLOW) ?? isFixedAtAnyDepth(value));

/**
 * A value that shares nothing changeable with `root`, but for the objects that `mayCopy` refuses and those that cannot
 * be copied. `isWhole` says that there were none. Plain objects and arrays are always copied.
 */
export function deepCopy(
  root: unknown,
  mayCopy: (instance: object) => boolean,
  copies: Copies = new Map(),
): { readonly copy: unknown; readonly isWhole: boolean } {
  const unfilled: [value: object, copy: object][] = [];
  let isWhole = true;

  function copyOf(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (copies.has(value)) return copies.get(value);
    if (isFixed(value)) return value;
    const copy = isPlain(value) || mayCopy(value) ? shellOf(value) : undefined;
    isWhole &&= !!copy;
    if (!copy) return value;
    copies.set(value, copy);
    if (!ArrayBuffer.isView(copy)) unfilled.push([value, copy]);
    return copy;
  }

  const whole = copyOf(root);
  for (const [value, copy] of unfilled) {
    if (value instanceof Map) for (const [key, part] of value) (copy as Copies).set(copyOf(key), copyOf(part));
    if (value instanceof Set) for (const part of value) (copy as Set<unknown>).add(copyOf(part));
    // `Reflect.ownKeys` is slower.
    for (const key of [...Object.getOwnPropertyNames(value), ...Object.getOwnPropertySymbols(value)]) {
      const property = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      if (property.value) property.value = copyOf(property.value);
      // An assignment is many times quicker, and does the same for an ordinary property that is not inherited.
      const isOrdinary = property.writable && property.enumerable && property.configurable && !(key in copy);
      if (isOrdinary) (copy as Record<PropertyKey, unknown>)[key] = property.value;
      else Object.defineProperty(copy, key, property);
    }
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype !== Object.prototype) Object.setPrototypeOf(copy, prototype);
    if (Object.isFrozen(value)) Object.freeze(copy);
  }
  return { copy: whole, isWhole };
}
