// The cells of a CSV file, in which text stays text.
import { exactNumber } from "@sd-logic/show/parts";

/** How a formula may begin, and the apostrophe itself, so that one can always be taken off again. */
const FORMULA = /^(?:[\t\r\n']|\s*[=+\-@＝＋－＠])/;

const quote = (text: string): string => `"${FORMULA.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;

export const heading = (column: string): string => (/^\p{L}[\p{L}\d_./[\]]*$/u.test(column) ? column : quote(column));

/** Text is always quoted, and nothing else is. */
export function cell(value: unknown): string {
  if (typeof value === "number") return exactNumber(value);
  if (typeof value === "string") return quote(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  return String(value ?? "");
}
