import { elementsOf, exactNumber, stepTo } from "./parts.js";
import { clip } from "./text.js";

function showLeaf(value: unknown): string {
  if (typeof value === "number") return exactNumber(value);
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Date) return `Date(${JSON.stringify(value)})`;
  return typeof value === "bigint" ? `${value}n` : String(value);
}

const showKey = (key: string): string => (stepTo(key).startsWith(".") ? key : JSON.stringify(key));

function list<T>(items: ArrayLike<T>, room: number, write: (item: T, room: number) => string): string {
  const texts: string[] = [];
  let left = room;
  while (texts.length < items.length && (left > 0 || texts.length === 0)) {
    const text = write(items[texts.length] as T, left);
    texts.push(text);
    left -= text.length + 2;
  }
  if (texts.length < items.length) texts.push(`… ${items.length - texts.length} more`);
  return texts.join(", ");
}

/** A value with all its digits, much as JavaScript would write it. It says what it leaves out past about `room` characters. */
export function show(value: unknown, room: number): string {
  if (typeof value === "string") return showLeaf(clip(value, Math.max(room, 20)));
  if (typeof value !== "object" || value === null || value instanceof Date) return showLeaf(value);
  const elements = elementsOf(value);
  if (elements) return `${value instanceof Set ? "Set " : ""}[${list(elements, room, show)}]`;
  if (value instanceof Map) {
    return `Map {${list([...value], room, ([key, part], left) => `${show(key, left)} => ${show(part, left)}`)}}`;
  }
  return `{${list(Object.entries(value), room, ([key, part], left) => `${showKey(clip(key, 200))}: ${show(part, left)}`)}}`;
}

const STRING_OR_FRACTION = /"(?:[^"\\]|\\.)*"?|\d+\.\d+(?:e[+-]\d+)?/g;

/** A number to about `digits` significant digits, but never with fewer than its whole part has. */
export function rounded(n: number, digits: number): string {
  if (!Number.isFinite(n) || Number.isInteger(n)) return exactNumber(n);
  const short = Number(Math.abs(n) >= 10 ** (digits - 1) ? n.toFixed(1) : n.toPrecision(digits));
  return Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

/** What `show` wrote, with its numbers rounded, in at most `length` characters. */
export function abbreviated(shown: string, length: number): string {
  const digits = /^[-\d]/.test(shown) ? 6 : 4;
  // Rounding shrinks a text to no less than a tenth.
  const start = clip(shown, 10 * length);
  const round = (found: string): string => (found.startsWith('"') ? found : rounded(Number(found), digits));
  return clip(start.replace(STRING_OR_FRACTION, round), length);
}
