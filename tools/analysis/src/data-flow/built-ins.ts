// What the language's own functions do with the objects that they are given.

const set = (names: string): ReadonlySet<string | undefined> => new Set(names.split(" "));

/** Methods that give one of their object's elements. */
export const PICKS: ReadonlySet<string | undefined> = set("at get find findLast pop shift");

/** Methods that give their object, or a view of its memory. */
export const VIEWS: ReadonlySet<string | undefined> = set("subarray sort reverse fill copyWithin");

/** Methods that give a new collection of the same elements. */
export const COPIES: ReadonlySet<string | undefined> = set(
  "slice concat filter toSorted toReversed toSpliced with values",
);

/** Functions and classes that give a new collection of their argument's elements. */
export const COPIERS: ReadonlySet<string | undefined> = set("Array.from Object.values Map Set");

/** Methods that call their first argument at once, with each element first. */
export const VISITS: ReadonlySet<string | undefined> = set(
  "forEach map flatMap filter find findLast findIndex some every",
);

/** Functions that change their first argument. */
export const CHANGERS: ReadonlySet<string | undefined> = set(
  "Object.assign Object.defineProperty Object.defineProperties Object.setPrototypeOf Reflect.set Reflect.deleteProperty",
);

/** Methods that change their object, if it is of one of the `COLLECTIONS`. */
export const CHANGING_METHOD =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|delete|clear|(set|write)([A-Z]\w*)?)$/;

export const COLLECTIONS = /^(\w*Array|(Weak)?(Map|Set)|Date|DataView|Buffer)$/;

/** A global's path without the ways of spelling it: `globalThis.crypto` and `node:crypto`'s `webcrypto` are `crypto`. */
export function globalPath(path: string): string {
  return path
    .replace(/^node:/, "")
    .replace(/^(globalThis|window|self|global|perf_hooks)\./, "")
    .replace(/^crypto\.webcrypto/, "crypto");
}
