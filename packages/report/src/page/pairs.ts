// Finds the pairs of lines that make a track.
import type { DimensionData, LineData, TraceData } from "../document/data.js";
import type { TickRange } from "../thin/exact-ticks.js";
import { heightAt } from "./lookup.js";

export interface Coordinate extends LineData {
  readonly unit: string | undefined;
}

export interface Pair {
  readonly x: Coordinate;
  readonly y: Coordinate;
}

/** How the name of an x becomes that of its y: `x`, `pose.x`, `x_true`, `goalX`, `gps.east`, `position[0]`. */
const PARTNERS: readonly (readonly [RegExp, string])[] = [
  [/(?<!\p{L})x(?!\p{Ll})(?!.*(?<!\p{L})x(?!\p{Ll}))/u, "y"],
  [/(?<!\p{Lu})X(?!\p{Ll})/u, "Y"],
  [/(?<=(?<!\p{L})(?:p|pos))x$/u, "y"],
  [/east(?=(ing)?$)/, "north"],
  [/(?<=(pos|pose|position|point|location|xy))\[0\]$/i, "[1]"],
];

export const coordinatesOf = (dimensions: readonly DimensionData[]): Coordinate[] =>
  dimensions.flatMap(({ plots, unit }) =>
    plots.flatMap(({ labels, lines }) => (labels ? [] : lines.map((line) => ({ ...line, unit })))),
  );

const moves = ({ traces }: Coordinate): boolean => traces.some(({ levels }) => new Set(levels).size > 1);

/** Of those that are known, the y that goes with `x`, if its name says that it is part of a position. */
export function partnerOf<T>(x: string, known: ReadonlyMap<string, T>): T | undefined {
  // The points of a list are no track, and nor are the entries of a covariance.
  if (/\[[\d*]+\].|\.[xy]\.|covariance/.test(x)) return undefined;
  const y = PARTNERS.map(([from, to]) => x.replace(from, to)).find((name) => name !== x && known.has(name));
  return y === undefined ? undefined : known.get(y);
}

/** The pairs whose names say that they are a position, those with a unit first. */
export function pairsOf(coordinates: readonly Coordinate[]): Pair[] {
  const byName = new Map(coordinates.map((coordinate) => [coordinate.name, coordinate]));
  const pairs = coordinates.flatMap((x) => {
    const y = partnerOf(x.name, byName);
    return y && (moves(x) || moves(y)) ? { x, y } : [];
  });
  return pairs.sort((a, b) => Number(!a.x.unit) - Number(!b.x.unit));
}

export interface TrackPoint {
  readonly tick: number;
  /** NaN where the track has a gap. */
  readonly x: number;
  readonly y: number;
}

export function pointAt(x: TraceData, y: TraceData, tick: number): TrackPoint {
  const [across, up] = [heightAt(x, tick), heightAt(y, tick)];
  return across === undefined || up === undefined ? { tick, x: NaN, y: NaN } : { tick, x: across, y: up };
}

/** A point for each tick that either trace keeps, so a spike in one shows even if the other was thinned there. */
export function pointsOf(x: TraceData, y: TraceData, [from, to]: TickRange = [-Infinity, Infinity]): TrackPoint[] {
  const ticks = [...new Set([...x.ticks, ...y.ticks])].filter((tick) => tick >= from && tick <= to);
  return ticks.sort((a, b) => a - b).map((tick) => pointAt(x, y, tick));
}

type Stretch = [TrackPoint, ...TrackPoint[]];

/** The parts of a track between its gaps. */
export function stretchesOf(points: readonly TrackPoint[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const [index, point] of points.entries()) {
    if (Number.isNaN(point.x)) continue;
    if (Number.isNaN(points[index - 1]?.x ?? NaN)) stretches.push([point]);
    else stretches.at(-1)?.push(point);
  }
  return stretches;
}
