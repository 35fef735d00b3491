// What the visible part of a plot holds, and the scale that fits it.
import type { TraceData } from "../document/data.js";
import type { TickRange } from "../thin/exact-ticks.js";
import { heightAt, indexAt, isFiniteLevel, levelOf } from "./lookup.js";
import type { Pen } from "./style.js";

/** Past this a scale's arithmetic overflows. */
const HUGE = 1e300;

export const withinReach = (level: number): number => Math.min(Math.max(level, -HUGE), HUGE);

export interface Stroke {
  readonly trace: TraceData;
  readonly pen: Pen;
}

export interface Extent {
  low: number;
  high: number;
  /** The ticks of its lowest and highest points. */
  extremes: [number, number];
  /** Its NaNs and infinities, each up to the next point. */
  readonly odd: { readonly from: number; readonly to: number; readonly level: number }[];
  /** Points that no line reaches, which get a larger dot. */
  readonly lone: { readonly tick: number; readonly level: number; readonly pen: Pen }[];
}

export function extentOf(strokes: readonly Stroke[], [from, to]: TickRange): Extent {
  const found: Extent = { low: Infinity, high: -Infinity, extremes: [NaN, NaN], odd: [], lone: [] };
  function include(level: number | undefined, tick: number): void {
    if (level !== undefined && level < found.low) [found.low, found.extremes[0]] = [level, tick];
    if (level !== undefined && level > found.high) [found.high, found.extremes[1]] = [level, tick];
  }
  for (const { trace, pen } of strokes) {
    for (const end of [from, to]) include(heightAt(trace, end), NaN);
    for (let i = Math.max(0, indexAt(trace.ticks, from)), last = indexAt(trace.ticks, to); i <= last; i++) {
      const [tick, level, next] = [trace.ticks[i] as number, levelOf(trace, i), levelOf(trace, i + 1)];
      if (level === null) continue;
      if (!Number.isFinite(level)) {
        found.odd.push({ from: tick, to: Object.is(next, level) ? (trace.ticks[i + 1] as number) : tick, level });
      } else if (tick >= from) {
        include(level, tick);
        if (!isFiniteLevel(next) && !isFiniteLevel(levelOf(trace, i - 1))) found.lone.push({ tick, level, pen });
      }
    }
  }
  return found;
}

export function padded({ low, high }: Extent): [number, number] {
  if (low > high) return [0, 1];
  const [min, max] = [withinReach(low), withinReach(high)];
  const size = Math.max(Math.abs(min), Math.abs(max));
  const pad = Math.max(min === max ? size / 10 || 1 : (max - min) / 12, size * 1e-13, 1 / HUGE);
  return [min - pad, max + pad];
}
