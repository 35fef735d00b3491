import type { LogReader } from "@sd-logic/log/internal";
import { exactNumber } from "@sd-logic/show/parts";
import { flattener } from "./flatten.js";

/** What JSON has no number for is text, which keeps it exact in any parser. */
function json(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? exactNumber(value) : `"${value}"`;
  return typeof value === "bigint" ? `"${value}"` : JSON.stringify(value ?? null);
}

/** The lines of a log as JSON Lines, a flat object for each tick. */
export async function* jsonLines(log: LogReader): AsyncGenerator<string> {
  const flatten = flattener(log.header);
  for await (const logged of log.ticks()) {
    const fields: string[] = [];
    flatten(logged, (column, value) => fields.push(`${JSON.stringify(column)}:${json(value)}`));
    yield `{${fields.join(",")}}\n`;
  }
}
