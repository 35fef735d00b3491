// How a logged value divides into parts, and how the path to a part is written.

export type Key = string | number;

/** An array or a typed array, or the members of a Set. */
export function elementsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) return value as ArrayLike<unknown>;
  return value instanceof Set ? [...value] : undefined;
}

const isPlainKey = (key: unknown): boolean => typeof key === "string" || Number.isFinite(key);

/** The keys and values of anything that has parts. A Map with keys that no path could name is a list of pairs. */
export function partsOf(value: unknown): [Key, unknown][] | undefined {
  if (typeof value !== "object" || value === null || value instanceof Date) return undefined;
  const isKeyed = value instanceof Map && [...value.keys()].every(isPlainKey);
  if (isKeyed) return [...(value as Map<Key, unknown>)];
  const elements = value instanceof Map ? [...value] : elementsOf(value);
  return elements ? Array.from(elements, (element, index) => [index, element]) : Object.entries(value);
}

/** One step of a path, as JavaScript would write it: `.x`, `[0]` or `["left wheel"]`. */
export const stepTo = (key: Key): string =>
  typeof key === "string" && /^[\p{L}_$][\p{L}\d_$]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;

/** Calls `visit` with each part that has no parts of its own, and its path. An empty array or object has none. */
export function eachLeaf(value: unknown, path: string, visit: (path: string, leaf: unknown) => void): void {
  const parts = partsOf(value);
  if (!parts) visit(path, value);
  else for (const [key, part] of parts) eachLeaf(part, path + stepTo(key), visit);
}

/** A number with every digit that it has, and the sign of a zero. */
export const exactNumber = (n: number): string => (Object.is(n, -0) ? "-0" : String(n));
