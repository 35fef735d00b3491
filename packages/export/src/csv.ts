import { cell, heading } from "./cells.js";
import { findColumns } from "./find-columns.js";
import { flattener } from "./flatten.js";
import type { TickSource } from "./tick-source.js";

/**
 * The lines of a log as CSV, a row for each tick, with one column for each dimension in `whole`.
 * It reads the log twice, and calls `onColumns` in between.
 */
export async function* csvLines(
  log: TickSource,
  whole: readonly string[],
  onColumns: (warnings: readonly string[]) => void,
): AsyncGenerator<string> {
  const { columns, isAscii, warnings } = await findColumns(log, whole);
  onColumns(warnings);
  const positions = new Map(columns.map((column, position) => [column, position]));
  const flatten = flattener(log.header, whole);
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
