// Copies for a fork. Frozen values, which are most, stay shared.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { isObject } from "../errors/arguments.js";
import { deepFreeze, isPlain } from "../lang/freeze.js";

/** From each object that has been met to its copy, so that one object met twice is still one. */
export type Copies = Map<unknown, unknown>;

/** How a class spells the use of a private field, natively or once compiled. No copy could have those fields. */
const PRIVATE = /\.#|private(Field)?Get/i;

function isOpaque(prototype: object | null): boolean {
  return !!prototype && (PRIVATE.test(`${prototype.constructor}`) || isOpaque(Object.getPrototypeOf(prototype)));
}

/** A copy of an object's built-in contents, unless it cannot be copied. */
function shellOf(value: object): object | undefined {
  if (isOpaque(Object.getPrototypeOf(value))) return undefined;
  if (Array.isArray(value)) return [];
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof DataView) return new DataView(value.buffer.slice(0), value.byteOffset, value.byteLength);
  // A Buffer's own `slice` shares its memory.
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  return Object.prototype.toString.call(value) === "[object Object]" ? {} : undefined;
}

/** Whether nothing in a value can change. */
function isFixed(root: unknown): boolean {
  const all = new Set([root]);
  for (const value of all) {
    if (!isObject(value)) continue;
    if (!isPlain(value) || !Object.isFrozen(value)) return false;
    for (const part of Object.values(value)) if (isObject(part)) all.add(part);
  }
  return true;
}

/** A value of `sd` that shares nothing changeable with `root`. A class with private fields needs `copy` or `codec` for that. */
export function detach(sd: AnySd, root: unknown, copies: Copies): unknown {
  if (!isObject(root)) return root;
  const { fork } = declarationOf(sd);
  if (fork) return fork(root, (inner, value) => detach(inner, value, copies));
  const unfilled: [value: object, copy: object][] = [];
  let opaque = false;

  function copyOf(value: unknown): unknown {
    if (copies.has(value)) return copies.get(value);
    if (isFixed(value)) return value;
    const copy = shellOf(value as object);
    opaque ||= !copy;
    if (!copy) return value;
    copies.set(value, copy);
    if (!ArrayBuffer.isView(copy)) unfilled.push([value as object, copy]);
    return copy;
  }

  const whole = copyOf(root);
  for (const [value, copy] of unfilled) {
    if (value instanceof Map) for (const [key, part] of value) (copy as Copies).set(copyOf(key), copyOf(part));
    if (value instanceof Set) for (const part of value) (copy as Set<unknown>).add(copyOf(part));
    for (const key of Reflect.ownKeys(value)) {
      const property = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      if (property.value) property.value = copyOf(property.value);
      Object.defineProperty(copy, key, property);
    }
    Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
    if (Object.isFrozen(value)) Object.freeze(copy);
  }
  const { copy, codec, internal } = declarationOf(sd);
  if (!opaque || internal || !(copy || codec)) return whole;
  const made = copy ? copy(root) : codec?.decode(codec.encode(root));
  copies.set(root, Object.isFrozen(root) ? deepFreeze(made) : made);
  return made;
}
