// Copies for a fork. Frozen values, which are most, stay shared.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { isObject } from "../errors/arguments.js";

/** From each object that has been met to its copy, so that one object met twice is still one. */
export type Copies = Map<unknown, unknown>;

/** How a class spells the use of a private field, natively or once compiled. No copy could have those fields. */
const PRIVATE = /\.#|private(Field)?Get/i;

function isOpaque(prototype: object | null): boolean {
  return !!prototype && (PRIVATE.test(`${prototype.constructor}`) || isOpaque(Object.getPrototypeOf(prototype)));
}

/** A copy of an object's built-in contents, or the object itself if it cannot be copied. */
function shellOf(value: object): object {
  if (Array.isArray(value)) return [];
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof DataView) return new DataView(value.buffer.slice(0), value.byteOffset, value.byteLength);
  // A Buffer's own `slice` shares its memory.
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  return Object.prototype.toString.call(value) === "[object Object]" ? {} : value;
}

function copyOf(value: unknown, copies: Copies): unknown {
  if (!isObject(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  const copy = prototype !== Object.prototype && isOpaque(prototype) ? value : shellOf(value);
  copies.set(value, copy);
  if (copy === value || ArrayBuffer.isView(copy)) return copy;
  let fixed = Object.isFrozen(value) && (Array.isArray(copy) || Object.getPrototypeOf(copy) === Object.prototype);
  if (value instanceof Map)
    for (const [key, part] of value) (copy as Copies).set(copyOf(key, copies), copyOf(part, copies));
  if (value instanceof Set) for (const part of value) (copy as Set<unknown>).add(copyOf(part, copies));
  for (const key of Reflect.ownKeys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    const part: unknown = property.value;
    if (isObject(part)) property.value = copyOf(part, copies);
    fixed &&= Object.is(property.value, part);
    Object.defineProperty(copy, key, property);
  }
  Object.setPrototypeOf(copy, prototype);
  if (Object.isFrozen(value)) Object.freeze(copy);
  if (fixed) copies.set(value, value);
  return copies.get(value);
}

/** A value of `sd` that shares nothing changeable with `value`. A class with private fields needs `copy` or `codec` for that. */
export function detach(sd: AnySd, value: unknown, copies: Copies): unknown {
  const { copy, codec, internal } = declarationOf(sd);
  if (isObject(value) && !internal && !copies.has(value) && !Object.isFrozen(value)) {
    if (copy) copies.set(value, copy(value));
    else if (codec) copies.set(value, codec.decode(copyOf(codec.encode(value), copies)));
  }
  return copyOf(value, copies);
}
