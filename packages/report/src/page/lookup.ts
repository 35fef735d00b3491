// Finds what the page's data holds for a tick.

import { exactNumber } from "@sd-logic/show/parts";
import type { DimensionData, TraceData } from "../document/data.js";
import type { ExactTicks } from "../thin/exact-ticks.js";
import { type Sample, sampleAt } from "../thin/samples.js";
import type { Level } from "../thin/trace.js";

/** The index of the last of `ticks` that is at or before `tick`, or -1. */
export function indexAt(ticks: readonly number[], tick: number): number {
  let [low, high] = [0, ticks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ticks[middle] as number) <= tick) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function levelOf({ levels }: TraceData, index: number): Level {
  const level = levels[index] ?? null;
  return level === null ? null : Number(level);
}

export const isFiniteLevel = (level: Level | undefined): level is number => Number.isFinite(level);

/** The level at `tick`. If that was thinned away, it is the last one kept, and not exact. */
export function levelAt(trace: TraceData, tick: number): { level: Level; exact: boolean } {
  if (tick > (trace.ticks.at(-1) ?? -1)) return { level: null, exact: true };
  const index = indexAt(trace.ticks, tick);
  return { level: levelOf(trace, index), exact: trace.stride === 1 || index < 0 || trace.ticks[index] === tick };
}

/** The height of the trace's line at `tick`, if it has one there. */
export function heightAt(trace: TraceData, tick: number): number | undefined {
  const index = indexAt(trace.ticks, tick);
  const [before, after] = [levelOf(trace, index), levelOf(trace, index + 1)];
  const [from = 0, to = 0] = [trace.ticks[index], trace.ticks[index + 1]];
  if (!isFiniteLevel(before)) return undefined;
  if (from === tick) return before;
  return isFiniteLevel(after) ? before + ((after - before) * (tick - from)) / (to - from) : undefined;
}

export interface ValueAtTick extends Sample {
  /** The tick that it is from: an earlier one, if the one asked for was thinned away. */
  readonly tick: number;
}

/** A dimension that is a plain number is also known wherever its plot has a point, as at a spike. */
function plottedValue({ name, plots, samples }: DimensionData, tick: number): ValueAtTick | undefined {
  const [line] = plots[0]?.lines ?? [];
  if (plots.length !== 1 || line?.name !== name || plots[0]?.labels) return undefined;
  // A bigint or a Date is plotted as a number, but is not one.
  if (samples.texts.some(([first]) => /\dn$|^Date/.test(first ?? ""))) return undefined;
  const found = line.traces.map((trace) => levelAt(trace, tick));
  const recorded = found.filter((_, run) => line.traces[run]?.ticks.length);
  if (!recorded.every(({ level, exact }) => exact && level !== null)) return undefined;
  const texts = found.map(({ level }) => (level === null ? null : exactNumber(level)));
  return { tick, texts, differs: new Set(texts.filter((text) => text !== null)).size > 1 };
}

export function valueAtTick(dimension: DimensionData, exact: ExactTicks, tick: number): ValueAtTick {
  const { samples, stride } = dimension;
  const kept = exact.previous(tick, stride);
  const plotted = kept === tick ? undefined : plottedValue(dimension, tick);
  return plotted ?? { ...sampleAt(samples, indexAt(samples.ticks, kept)), tick: kept };
}
