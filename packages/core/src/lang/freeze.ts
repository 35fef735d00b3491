import { isObject } from "../errors/arguments.js";

// Objects that were already frozen when met. Being frozen says nothing of an object's contents, so
// each is walked once. Fresh objects stay out of the set, which keeps the common case cheap.
const walked = new WeakSet<object>();

/** Tells an array, or an object of no class. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || prototype === Object.prototype || Array.isArray(value);
}

/** Freezes a list whose items are frozen at any depth already, which spares `deepFreeze` the walk. */
export function freezeList(list: unknown[]): void {
  walked.add(Object.freeze(list));
}

/** Freezes plain objects and arrays at any depth. Class instances, maps and typed arrays are left alone. */
export function deepFreeze<T>(root: T): T {
  if (!isObject(root)) return root;
  const pending: object[] = [];
  for (let value: unknown = root; isObject(value); value = pending.pop()) {
    if (!isPlain(value)) continue;
    if (!Object.isFrozen(value)) Object.freeze(value);
    else if (walked.has(value)) continue;
    else walked.add(value);
    if (Array.isArray(value)) {
      for (const child of value) if (isObject(child)) pending.push(child);
    } else {
      // Several times quicker than `Object.values`.
      for (const key in value) {
        const child = value[key];
        if (isObject(child)) pending.push(child);
      }
    }
  }
  return root;
}
