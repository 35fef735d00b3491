import { isObject } from "../errors/arguments.js";

// Objects that were already frozen when met. Being frozen says nothing of an object's contents, so
// each is walked once. Fresh objects stay out of the set, which keeps the common case cheap.
const walked = new WeakSet<object>();

/** Adds `value` to the list if it is an object. Most values hold none, so the list is made late. */
function queue(pending: object[] | undefined, value: unknown): object[] | undefined {
  if (!isObject(value)) return pending;
  pending?.push(value);
  return pending ?? [value];
}

/** Freezes plain objects and arrays at any depth. Class instances, maps and typed arrays are left alone. */
export function deepFreeze<T>(root: T): T {
  let pending: object[] | undefined;
  for (let value: unknown = root; isObject(value); value = pending?.pop()) {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype && prototype !== Object.prototype && !Array.isArray(value)) continue;
    if (!Object.isFrozen(value)) Object.freeze(value);
    else if (walked.has(value)) continue;
    else walked.add(value);
    if (Array.isArray(value)) for (const child of value) pending = queue(pending, child);
    // Several times quicker than `Object.values`.
    else for (const key in value) pending = queue(pending, value[key]);
  }
  return root;
}
