// The first pass of a CSV export, since a column may first appear in the last tick.

import { commandLine } from "@sd-logic/show/shell";
import { count, printable } from "@sd-logic/show/text";
import { flattener, OWN_COLUMNS, Unfit } from "./flatten.js";
import type { TickSource } from "./tick-source.js";

/** Far past what spreadsheets open. It bounds the memory for objects whose keys keep changing. */
const MAX_COLUMNS = 100_000;

/** A dimension is too wide if it has this many columns, and gains some on this many ticks or mostly leaves them empty. */
const TOO_WIDE = { columns: 256, ticks: 20, filled: 0.1 } as const;

const NOT_ASCII = /\P{ASCII}/u;

/** How one dimension's columns came about. */
class ColumnGrowth {
  columns = 0;
  cells = 0;
  /** The ticks on which it had a cell, and those on which it gained a column. */
  private rows = 0;
  private gains = 0;
  private lastRow = -1;
  private lastGain = -1;

  add(tick: number, isNew: boolean): void {
    this.cells++;
    if (tick !== this.lastRow) this.rows++;
    this.lastRow = tick;
    if (!isNew) return;
    this.columns++;
    if (tick !== this.lastGain) this.gains++;
    this.lastGain = tick;
  }

  get isTooWide(): boolean {
    const { columns, cells, rows, gains } = this;
    return columns >= TOO_WIDE.columns && (gains >= TOO_WIDE.ticks || cells < TOO_WIDE.filled * columns * rows);
  }
}

export interface Columns {
  readonly columns: readonly string[];
  readonly isAscii: boolean;
  /** What the user should know before the table is written. */
  readonly warnings: readonly string[];
}

const sizeOf = (bytes: number): string =>
  bytes < 1e6 ? `${Math.floor(bytes / 1e3)} kB` : `${count(Math.floor(bytes / 1e6))} MB`;

export async function findColumns(log: TickSource, whole: readonly string[]): Promise<Columns> {
  const { dimensions } = log.header;
  const flatten = flattener(log.header, whole);
  const sources = new Map<string, number>([[OWN_COLUMNS.tick, -Infinity]]);
  const growths = dimensions.map(() => new ColumnGrowth());
  const nameOf = (growth: ColumnGrowth): string => printable(dimensions[growths.indexOf(growth)]?.name ?? "");
  const advice = (growth: ColumnGrowth): string =>
    `--json-column ${commandLine([nameOf(growth)])} puts it in one column`;
  let isAscii = true;
  let rows = 0;
  for await (const logged of log.ticks()) {
    rows++;
    flatten(logged, (column, value, source) => {
      if (typeof value === "string") isAscii &&= !NOT_ASCII.test(value);
      const isNew = !sources.has(column);
      growths[source]?.add(logged.tick, isNew);
      if (!isNew || sources.set(column, source).size <= MAX_COLUMNS) return;
      const widest = growths.reduce((a, b) => (b.columns > a.columns ? b : a));
      throw new Unfit(
        `the table would have over ${count(MAX_COLUMNS)} columns by tick ${logged.tick}, and "${nameOf(widest)}" has the most. ${advice(widest)}; or export to .jsonl instead.`,
      );
    });
  }
  const columns = [...sources].sort(([, a], [, b]) => a - b).map(([column]) => column);
  const size = sizeOf(growths.reduce((bytes, { cells }) => bytes + cells, rows * columns.length));
  const warning = (growth: ColumnGrowth): string =>
    `"${nameOf(growth)}" keeps getting new keys, and takes ${count(growth.columns)} columns, so the table will be over ${size}. ${advice(growth)}.`;
  return {
    columns,
    isAscii: isAscii && !columns.some((column) => NOT_ASCII.test(column)),
    warnings: growths.filter(({ isTooWide }) => isTooWide).map(warning),
  };
}
