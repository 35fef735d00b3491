// What each setting is tried on: seeds or logs.
import { demand, isObject } from "@sd-logic/core/internal";
import type { LogFile } from "../case.js";
import type { Span, SweepOptions } from "../options.js";

export interface Sources {
  readonly column: "seed" | "log";
  readonly count: number;
  at(index: number): number | LogFile;
  /** Plain data that differs if the sources do. */
  readonly identity: unknown;
}

export const isSpan = (value: unknown): value is Span =>
  isObject(value) && Object.keys(value).length === 2 && Number.isFinite(value.from) && Number.isFinite(value.to);

function spanOf(entry: unknown): Span {
  if (Number.isFinite(entry)) return { from: entry as number, to: entry as number };
  demand(isSpan(entry), "each of `seeds`", "a finite number or { from, to }", entry);
  const { from, to } = entry;
  const isWhole = Number.isSafeInteger(from) && Number.isSafeInteger(to);
  demand(isWhole && from <= to, "a span of `seeds`", "two whole numbers, the lesser first", `${from}..${to}`);
  return entry;
}

export function seedSources(seeds: SweepOptions["seeds"] = [0]): Sources {
  const spans = Array.from(Array.isArray(seeds) ? seeds : [seeds], spanOf);
  demand(spans.length > 0, "the number of `seeds`", "1 or more", 0);
  let count = 0;
  const starts = spans.map(({ from, to }) => {
    const start = count;
    count += to - from + 1;
    return start;
  });
  function at(index: number): number {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= index) low = middle;
      else high = middle - 1;
    }
    return (spans[low] as Span).from + (index - (starts[low] as number));
  }
  return { column: "seed", count, at, identity: spans.map(({ from, to }) => [from, to]) };
}

export const logSources = (logs: readonly LogFile[]): Sources => ({
  column: "log",
  count: logs.length,
  at: (index) => logs[index] as LogFile,
  identity: logs.map(({ name, hash }) => [name, hash]),
});
