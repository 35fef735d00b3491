import type { LogReader } from "@sd-logic/log/internal";
import { count } from "@sd-logic/show/text";
import { cell, heading } from "./cells.js";
import { flattener, OWN_COLUMNS } from "./flatten.js";

/** Far past what spreadsheets open. It bounds the memory for objects whose keys keep changing. */
export const MAX_COLUMNS = 100_000;

export class TooManyColumns extends Error {}

const NOT_ASCII = /\P{ASCII}/u;

/** The first pass, since a column may first appear in the last tick. */
async function survey(log: LogReader): Promise<{ columns: string[]; isAscii: boolean }> {
  const flatten = flattener(log.header);
  const sources = new Map<string, number>([[OWN_COLUMNS.tick, -Infinity]]);
  let isAscii = true;
  for await (const logged of log.ticks()) {
    flatten(logged, (column, value, source) => {
      if (typeof value === "string") isAscii &&= !NOT_ASCII.test(value);
      if (sources.has(column) || sources.set(column, source).size <= MAX_COLUMNS) return;
      throw new TooManyColumns(
        `the table would have over ${count(MAX_COLUMNS)} columns, such as ${column} on tick ${logged.tick}. Export to .jsonl instead.`,
      );
    });
  }
  const columns = [...sources].sort(([, a], [, b]) => a - b).map(([column]) => column);
  return { columns, isAscii: isAscii && !columns.some((column) => NOT_ASCII.test(column)) };
}

/** The lines of a log as CSV, a row for each tick. It reads the log twice, and calls `surveyed` in between. */
export async function* csvLines(log: LogReader, surveyed?: () => void): AsyncGenerator<string> {
  const { columns, isAscii } = await survey(log);
  surveyed?.();
  const positions = new Map(columns.map((column, position) => [column, position]));
  const flatten = flattener(log.header);
  // Without a byte-order mark, Excel takes the text for a legacy code page.
  yield `${isAscii ? "" : "\ufeff"}${columns.map(heading).join(",")}\n`;
  for await (const logged of log.ticks()) {
    const cells = new Array<string>(columns.length).fill("");
    flatten(logged, (column, value) => {
      cells[positions.get(column) as number] = cell(value);
    });
    yield `${cells.join(",")}\n`;
  }
}
