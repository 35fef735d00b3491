import { isObject } from "../errors/arguments.js";

/** All that can be seen of a value now, as a flat list of keys and primitives. Later changes to the value leave it as it is. */
export function fingerprintOf(root: unknown): unknown[] {
  const fingerprint = [root];
  const seen = new Map<object, number>();
  for (let i = 0; i < fingerprint.length; i++) {
    const value = fingerprint[i];
    // A new closure is no difference.
    if (typeof value === "function") fingerprint[i] = Function;
    if (!isObject(value)) continue;
    fingerprint[i] = seen.get(value) ?? Object;
    if (seen.has(value)) continue;
    seen.set(value, i);
    const end = fingerprint.length;
    for (const part of partsOf(value)) fingerprint.push(part);
    fingerprint.push(fingerprint.length - end);
  }
  return fingerprint;
}

function partsOf(value: object): Iterable<unknown> {
  if (value instanceof Date) return [+value];
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof DataView) return [value.buffer];
  const listed = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set;
  return listed ? (value as Iterable<unknown>) : Object.entries(value).flat();
}

export const sameFingerprint = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((part, i) => Object.is(part, b[i]));
