import type { NodeList } from "../declarations/lists.js";

/** Remembers what `compute` gives, since many problems of one list share a repair. */
export function memoizeByList<Args extends (string | number)[], T>(
  compute: (list: NodeList, ...args: Args) => T,
): (list: NodeList, ...args: Args) => T {
  const known = new WeakMap<NodeList, Map<string, T>>();
  return (list, ...args) => {
    const results = known.get(list) ?? new Map<string, T>();
    known.set(list, results);
    const key = JSON.stringify(args);
    if (!results.has(key)) results.set(key, compute(list, ...args));
    return results.get(key) as T;
  };
}
