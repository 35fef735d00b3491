// Simpler values to try in place of one. Types are gone at run time, so a value changes only in ways that its
// neighbours in the log suggest: a text becomes another that was seen, and only a list whose length varies gets shorter.

/** What the log has shown at one place within an input's values. */
export class Seen {
  /** The first text, which stands for the plainest. */
  text: string | undefined;
  /** Whether lists here differ in length. */
  varies = false;
  /** Whether objects here differ in their keys. */
  private mixed = false;
  private keys: string | undefined;
  private length: number | undefined;
  private readonly parts = new Map<string | number, Seen>();

  at(key: string | number): Seen {
    // A list that varies has items of one type. One that does not may be a tuple, but a long one hardly is.
    const name = typeof key === "number" && (this.varies || (this.length ?? 0) > TUPLE) ? 0 : key;
    const part = this.parts.get(name) ?? new Seen();
    this.parts.set(name, part);
    return part;
  }

  /** Whether a field may say which of several types its object has. */
  isTag(field: unknown): boolean {
    return this.mixed && (typeof field === "string" || typeof field === "boolean");
  }

  add(value: unknown): void {
    if (typeof value === "string") this.text ??= value;
    if (isList(value)) {
      this.varies ||= value.length !== (this.length ?? value.length);
      this.length = value.length;
    }
    if (isRecord(value)) {
      const keys = Object.keys(value).sort().join();
      this.mixed ||= keys !== (this.keys ?? keys);
      this.keys = keys;
    }
    if (Array.isArray(value) || isRecord(value)) for (const [key, part] of entriesOf(value)) this.at(key).add(part);
  }
}

/** The longest list that is taken for a tuple. */
const TUPLE = 8;

type List = readonly unknown[];
type Fields = Readonly<Record<string, unknown>>;

/** An array, or a typed array, which has the same methods. */
export const isList = (value: unknown): value is List =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

export const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const entriesOf = (value: List | Fields): [string | number, unknown][] =>
  isList(value) ? [...value.entries()] : Object.entries(value);

/** `value` with every part as plain as can be. */
export function plainest(value: unknown, seen: Seen): unknown {
  if (typeof value === "number") return 0;
  if (typeof value === "bigint") return 0n;
  if (typeof value === "boolean") return false;
  if (typeof value === "string") return seen.text ?? value;
  if (isList(value)) return seen.varies ? value.slice(0, 0) : value.map((item, i) => plainest(item, seen.at(i)));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, seen.isTag(part) ? part : plainest(part, seen.at(key))]),
  );
}

/** Whole numbers come before fractions, short fractions before long ones, and small numbers before large ones. */
export function* simplerNumbers(n: number): Generator<number> {
  if (Object.is(n, 0)) return;
  yield 0;
  if (!Number.isFinite(n)) return yield* [1, -1];
  if (n < 0) yield -n;
  if (Number.isInteger(n)) {
    for (let step = Math.trunc(n / 2); n - step !== n; step = Math.trunc(step / 2)) yield n - step;
    return;
  }
  const isSimpler = (other: number): boolean => Number.isInteger(other) || `${other}`.length < `${n}`.length;
  for (let scale = 1; scale < 1e16; scale *= 10)
    yield* [Math.trunc(n * scale) / scale, (Math.trunc(n * scale) + Math.sign(n)) / scale].filter(isSimpler);
  yield* [Number(n.toPrecision(1))].filter(isSimpler);
}

function* simplerLists(list: List, seen: Seen): Generator<List> {
  for (let size = list.length; size > 0; size >>= 1) {
    for (let from = 0; from < list.length; from += size) {
      const isWithin = (i: number): boolean => i >= from && i < from + size;
      if (seen.varies) yield list.filter((_, i) => !isWithin(i));
      else if (size > 1) yield list.map((item, i) => (isWithin(i) ? plainest(item, seen.at(i)) : item));
    }
  }
  for (const [i, item] of list.entries()) for (const other of simpler(item, seen.at(i))) yield list.with(i, other);
}

/** Values to try in place of `value`, the boldest first. Some may equal it; the rest are simpler. */
export function* simpler(value: unknown, seen: Seen): Generator<unknown> {
  if (typeof value === "number") return yield* simplerNumbers(value);
  yield plainest(value, seen);
  if (isList(value)) yield* simplerLists(value, seen);
  else if (isRecord(value))
    for (const [key, part] of Object.entries(value))
      for (const other of seen.isTag(part) ? [] : simpler(part, seen.at(key))) yield { ...value, [key]: other };
}
