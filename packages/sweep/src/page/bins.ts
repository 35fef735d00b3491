// Where a case stands along a plot's x axis. An axis has few bins, so a page is small whatever the number of cases.
import type { Value } from "../case.js";
import { type Axis, type Grid, sizeOf } from "../cases/grid.js";

const MAX_BINS = 40;

export interface Bins {
  readonly name: string;
  readonly labels: readonly string[];
  /** Whether the bins have an order, so that a line may join them. */
  readonly ordered: boolean;
  binOf(index: number): number;
}

export const short = (value: Value): string => `${typeof value === "number" ? Number(value.toPrecision(4)) : value}`;

/** Bins for `count` things in a row, each with one thing or with some neighbours. */
function runs(count: number, labelAt: (place: number) => string): { labels: string[]; size: number } {
  const size = Math.ceil(count / MAX_BINS);
  const labels = Array.from({ length: Math.ceil(count / size) }, (_, bin) => {
    const [first, last] = [bin * size, Math.min(count, (bin + 1) * size) - 1];
    return first === last ? labelAt(first) : `${labelAt(first)}…${labelAt(last)}`;
  });
  return { labels, size };
}

function listBins(grid: Grid, { name, values }: Axis, axis: number): Bins {
  const distinct = [...new Set(values)];
  const ordered = typeof distinct[0] === "number";
  if (ordered) distinct.sort((a, b) => Number(a) - Number(b));
  const places = new Map(distinct.map((value, place) => [value, place]));
  const { labels, size } = runs(distinct.length, (place) => `${distinct[place]}`);
  const binOf = (index: number): number => Math.floor((places.get(grid.valuesAt(index)[axis] as Value) ?? 0) / size);
  return { name, labels, ordered, binOf };
}

function wholeBins(grid: Grid, span: Axis, axis: number): Bins {
  const from = span.values[0] as number;
  const { labels, size } = runs(sizeOf(span), (place) => `${from + place}`);
  const binOf = (index: number): number => Math.floor((Number(grid.valuesAt(index)[axis]) - from) / size);
  return { name: span.name, labels, ordered: true, binOf };
}

function spanBins(grid: Grid, { name, values }: Axis, axis: number): Bins {
  const [from, to] = values as [number, number];
  const count = Math.min(MAX_BINS, Math.ceil(Math.sqrt(2 * grid.samples)));
  const width = (to - from) / count;
  const digits = Math.min(15, 2 + Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / width)));
  const labels = Array.from(
    { length: count },
    (_, bin) => `${Number((from + (bin + 0.5) * width).toPrecision(digits))}`,
  );
  const binOf = (index: number): number =>
    Math.min(count - 1, Math.floor((Number(grid.valuesAt(index)[axis]) - from) / width));
  return { name, labels, ordered: true, binOf };
}

/** The bins of each parameter that varies, then those of the seeds or logs. */
export function binsOf(grid: Grid): Bins[] {
  const { axes, sources } = grid;
  const varied = axes.flatMap((axis, i) =>
    axis.values.length > 1 ? (axis.integer ? wholeBins : axis.sampled ? spanBins : listBins)(grid, axis, i) : [],
  );
  if (varied.length > 0 && sources.count === 1) return varied;
  const { labels, size } = runs(sources.count, (place) => `${grid.labelAt(place)}`);
  const binOf = (index: number): number => Math.floor((index % sources.count) / size);
  return [...varied, { name: sources.column, labels, ordered: false, binOf }];
}
