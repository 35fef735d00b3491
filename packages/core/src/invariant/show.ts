import { describe, isObject } from "../errors/arguments.js";

const MAX_ITEMS = 8;
const MAX_LEVELS = 3;

/** The start of a value, on one line. Unlike JSON, this shows NaN, the infinities and what a `Map` holds. */
export function show(value: unknown, levels: number = MAX_LEVELS): string {
  if (!isObject(value)) return describe(value);
  if (levels === 0) return "…";
  if (value instanceof Date) return describe(value.toJSON());
  const isList = Symbol.iterator in value;
  const parts: string[] = [];
  for (const item of isList ? (value as unknown as Iterable<unknown>) : Object.keys(value)) {
    if (parts.length === MAX_ITEMS) {
      parts.push("…");
      break;
    }
    parts.push(isList ? show(item, levels - 1) : `${item}: ${show(value[item as string], levels - 1)}`);
  }
  return isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
}
