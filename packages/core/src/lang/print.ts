import { isObject } from "../errors/arguments.js";

/** All that can be seen of a value now, as a flat list of keys and primitives. Later changes to the value leave it as it is. */
export function printOf(root: unknown): unknown[] {
  const print = [root];
  const seen = new Map<object, number>();
  for (let i = 0; i < print.length; i++) {
    const value = print[i];
    // A new closure is no difference.
    if (typeof value === "function") print[i] = Function;
    if (!isObject(value)) continue;
    print[i] = seen.get(value) ?? Object;
    if (seen.has(value)) continue;
    seen.set(value, i);
    const end = print.length;
    for (const part of partsOf(value)) print.push(part);
    print.push(print.length - end);
  }
  return print;
}

function partsOf(value: object): Iterable<unknown> {
  if (value instanceof Date) return [+value];
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof DataView) return [value.buffer];
  const listed = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set;
  return listed ? (value as Iterable<unknown>) : Object.entries(value).flat();
}

export const samePrint = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((part, i) => Object.is(part, b[i]));
