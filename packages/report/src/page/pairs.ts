// Finds the pairs of lines that make a track.
import type { DimensionData, LineData, TraceData } from "../document/data.js";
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

/** The pairs whose names say that they are a position, those with a unit first. */
export function pairsOf(coordinates: readonly Coordinate[]): Pair[] {
  const byName = new Map(coordinates.map((coordinate) => [coordinate.name, coordinate]));
  // The points of a list are no track, and nor are the entries of a covariance.
  const candidates = coordinates.filter(({ name }) => !/\[[\d*]+\].|\.[xy]\.|covariance/.test(name));
  const pairs = candidates.flatMap((x) => {
    const y = PARTNERS.map(([from, to]) => byName.get(x.name.replace(from, to))).find((each) => each && each !== x);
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
export const pointsOf = (x: TraceData, y: TraceData): TrackPoint[] =>
  [...new Set([...x.ticks, ...y.ticks])].sort((a, b) => a - b).map((tick) => pointAt(x, y, tick));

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
