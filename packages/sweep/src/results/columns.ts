// The columns and rows of a sweep's table.
import { type Outcome, STATISTICS } from "../case.js";
import type { Grid } from "../cases/grid.js";
import type { SweepRow } from "../options.js";

/** The columns of an outcome's cells. */
export const measuredColumns = (measures: readonly string[]): string[] =>
  measures.flatMap((name) => STATISTICS.map((statistic) => `${name}.${statistic}`));

/** The names of a row's columns. A parameter that has the name of another column becomes `param.NAME`. */
export function columnsOf({ sources, axes }: Grid, measures: readonly string[]): string[] {
  const after = ["ticks", "error", ...measuredColumns(measures)];
  const taken = new Set([sources.column, ...after]);
  const params = axes.map(({ name }) => {
    let column = name;
    while (taken.has(column)) column = `param.${column}`;
    taken.add(column);
    return column;
  });
  return [sources.column, ...params, ...after];
}

export const numbersOf = ([, cells]: Outcome): (number | undefined)[] =>
  cells === "" ? [] : cells.split(",").map((cell) => (cell === "" ? undefined : Number(cell)));

export function rowOf(grid: Grid, columns: readonly string[], index: number, outcome: Outcome): SweepRow {
  const [ticks, , fault] = outcome;
  const values = [grid.labelAt(index), ...grid.valuesAt(index), ticks ?? undefined, fault?.code, ...numbersOf(outcome)];
  return Object.fromEntries(columns.map((column, i) => [column, values[i]]));
}
