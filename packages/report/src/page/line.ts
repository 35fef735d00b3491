import type { TraceData } from "../document/data.js";
import type { TickRange } from "../thin/exact-ticks.js";
import { indexAt } from "./lookup.js";

export interface Projection {
  x(tick: number): number;
  y(level: number): number;
}

/**
 * The path of a trace's visible part, for a pen with round caps. uPlot's own paths make gaps by clipping,
 * which hides a spike between two gaps, and need all of a plot's lines to share their ticks.
 */
export function pathOf({ ticks, levels }: TraceData, [from, to]: TickRange, place: Projection, steps: boolean): Path2D {
  const path = new Path2D();
  const end = Math.min(indexAt(ticks, to) + 2, ticks.length);
  const columnOf = (index: number): number => Math.round(place.x(ticks[index] as number));
  let [column, low, high] = [NaN, 0, 0];
  for (let i = Math.max(0, indexAt(ticks, from)), start = i; i < end; i++) {
    const level = levels[i];
    if (typeof level !== "number") {
      start = i + 1;
      continue;
    }
    // Within one column of pixels, only a new extreme and the last point show.
    if (columnOf(i) !== column || i === start) [column, low, high] = [columnOf(i), level, level];
    else if (level >= low && level <= high && typeof levels[i + 1] === "number" && columnOf(i + 1) === column) continue;
    [low, high] = [Math.min(low, level), Math.max(high, level)];
    const [x, y] = [place.x(ticks[i] as number), place.y(level)];
    if (i === start) path.moveTo(x - 0.01, y);
    else if (steps) path.lineTo(x, place.y(levels[i - 1] as number));
    path.lineTo(x, y);
  }
  return path;
}
