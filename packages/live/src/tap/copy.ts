// Copies a value for the server's thread, in a bounded time, whatever it is.

const MAX_LEVELS = 16;
/** This many characters count as one part. */
const CHARACTERS = 16;

export const TOO_LARGE = "(too large to show live)";

/** Thrown to end a walk. */
const FULL = Symbol("full");

export class Copier {
  /** How many fields and elements the last copy went through. */
  parts = 0;
  #limit = 0;

  /** Data that a log could hold. An instance of a class gives its own fields, and a function the word for it. */
  copy(value: unknown, limit: number): unknown {
    this.parts = 0;
    this.#limit = limit;
    try {
      return this.#walk(value, 0);
    } catch (thrown) {
      if (thrown === FULL) return TOO_LARGE;
      throw thrown;
    }
  }

  #count(parts: number): void {
    if (this.parts + parts > this.#limit) throw FULL;
    this.parts += parts;
  }

  #walk(value: unknown, level: number): unknown {
    if (typeof value === "function" || typeof value === "symbol") return `(a ${typeof value})`;
    if (typeof value === "string") this.#count(Math.floor(value.length / CHARACTERS));
    if (typeof value !== "object" || value === null) return value;
    if (level === MAX_LEVELS) return "…";
    const part = (each: unknown): unknown => this.#walk(each, level + 1);
    if (value instanceof Date) return new Date(value.getTime());
    if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) {
      const elements = value as ArrayLike<unknown>;
      this.#count(elements.length);
      return Array.from(elements, part);
    }
    if (value instanceof Set || value instanceof Map) {
      this.#count(value.size);
      return value instanceof Set
        ? new Set(Array.from(value, part))
        : new Map(Array.from(value, ([key, each]) => [part(key), part(each)]));
    }
    const keys = Object.keys(value);
    this.#count(keys.length);
    return Object.fromEntries(keys.map((key) => [part(key), part((value as Record<string, unknown>)[key])]));
  }
}
