import { isObject } from "../errors/arguments.js";

// Objects that were already frozen when met. Being frozen says nothing of an object's contents, so
// each is walked once. Fresh objects stay out of the set, which keeps the common case cheap.
const walked = new WeakSet<object>();

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Array.isArray(value);
}

/** Freezes plain objects and arrays at any depth. Class instances, maps and typed arrays are left alone. */
export function deepFreeze<T>(root: T): T {
  let pending: object[] | undefined;
  for (let value: unknown = root; isObject(value); value = pending?.pop()) {
    if (!isPlain(value)) continue;
    if (!Object.isFrozen(value)) Object.freeze(value);
    else if (walked.has(value)) continue;
    else walked.add(value);
    for (const child of Array.isArray(value) ? value : Object.values(value)) {
      if (!isObject(child)) continue;
      pending ??= [];
      pending.push(child);
    }
  }
  return root;
}
