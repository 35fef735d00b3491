import { elementsOf, exactNumber, partsOf } from "@sd-logic/show/parts";

/** A value as JSON. What JSON has no number for is text, which keeps it exact in any parser. */
export function json(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? exactNumber(value) : `"${value}"`;
  if (typeof value === "bigint") return `"${value}"`;
  const parts = partsOf(value);
  if (!parts) return JSON.stringify(value ?? null);
  if (value instanceof Map && !hasNames(value)) return json([...value]);
  if (elementsOf(value)) return `[${parts.map(([, part]) => json(part)).join(",")}]`;
  return `{${parts.map(([key, part]) => `${JSON.stringify(String(key))}:${json(part)}`).join(",")}}`;
}

/** Whether a Map's keys can be an object's: strings or numbers, and not both `1` and `"1"`. */
const hasNames = (map: Map<unknown, unknown>): boolean =>
  [...map.keys()].every((key) => typeof key === "string" || (Number.isFinite(key) && !map.has(String(key))));
