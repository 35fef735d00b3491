// Picks the next point to try, from a surface that is fitted to those already tried. The surface is a cubic radial basis
// function with a linear tail, as in Regis and Shoemaker's methods for functions that are costly to evaluate.
import { clamp, type Draws } from "./draws.js";

type Vector = readonly number[];

/** A place in the unit cube, and the value there. Less is better. */
export interface Point {
  readonly x: Vector;
  readonly y: number;
}

export function distance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += ((a[i] as number) - (b[i] as number)) ** 2;
  return Math.sqrt(sum);
}

/** Solves the equations whose rows end in their right-hand sides, by Gaussian elimination. It changes the rows. */
function solve(rows: Float64Array[]): number[] {
  const size = rows.length;
  const at = (row: number, column: number): number => (rows[row] as Float64Array)[column] as number;
  for (let k = 0; k < size; k++) {
    let largest = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(at(i, k)) > Math.abs(at(largest, k))) largest = i;
    const pivot = rows[largest] as Float64Array;
    rows[largest] = rows[k] as Float64Array;
    rows[k] = pivot;
    for (let i = k + 1; i < size; i++) {
      const [row, factor] = [rows[i] as Float64Array, at(i, k) / at(k, k)];
      for (let j = k; j <= size; j++) row[j] = (row[j] as number) - factor * (pivot[j] as number);
    }
  }
  const solution = new Array<number>(size);
  for (let i = size - 1; i >= 0; i--) {
    let rest = at(i, size);
    for (let j = i + 1; j < size; j++) rest -= at(i, j) * (solution[j] as number);
    solution[i] = rest / at(i, i);
  }
  return solution;
}

/** Keeps the equations solvable where points coincide, or are too few to fix a slope. */
const RIDGE = 1e-6;

function surfaceThrough(points: readonly Point[]): (x: Vector) => number {
  const terms = (x: Vector): number[] => [...points.map((point) => distance(point.x, x) ** 3), 1, ...x];
  const rows = points.map(({ x, y }) => Float64Array.of(...terms(x), y));
  const size = (rows[0] as Float64Array).length - 1;
  for (let i = points.length; i < size; i++) {
    const row = new Float64Array(size + 1);
    for (let j = 0; j < points.length; j++) row[j] = (rows[j] as Float64Array)[i] as number;
    rows.push(row);
  }
  for (const [i, row] of rows.entries()) row[i] = i < points.length ? RIDGE : -RIDGE;
  const weights = solve(rows);
  return (x) => {
    let sum = weights[points.length] as number;
    for (let i = 0; i < points.length; i++) {
      const apart = distance((points[i] as Point).x, x);
      sum += (weights[i] as number) * apart * apart * apart;
    }
    for (let i = 0; i < x.length; i++) sum += (weights[points.length + 1 + i] as number) * (x[i] as number);
    return sum;
  };
}

const byDistanceFrom = (centre: Vector, points: readonly Point[]): { point: Point; apart: number }[] =>
  points.map((point) => ({ point, apart: distance(point.x, centre) })).sort((a, b) => a.apart - b.apart);

/** How closely `centre` is surrounded. It shrinks as trials around it fail, and grows again when the best point moves. */
export function spacingAt(centre: Vector, points: readonly Point[]): number {
  const near = byDistanceFrom(centre, points).filter(({ apart }) => apart > 0);
  return Math.min(0.5, near[Math.min(centre.length + 1, 8)]?.apart ?? Infinity);
}

export interface Proposal {
  /** The best point so far, which is one of `points`. */
  readonly centre: Vector;
  readonly points: readonly Point[];
  /** Others to keep away from, whose values are not known. */
  readonly pending?: readonly Vector[];
  /** Moves a place to the nearest that can be tried. */
  snap(x: Vector): Vector;
}

/** A new place near the centre where the surface is low. There is none if all near it have been tried. */
export function propose({ centre, points, pending = [], snap }: Proposal, draws: Draws): Vector | undefined {
  const size = centre.length;
  const radius = spacingAt(centre, points) * draws.scale(0.5, 2);
  const near = byDistanceFrom(centre, points)
    .slice(0, Math.min(50, 5 * size + 5))
    .map(({ point }) => point);
  // Values far above the rest would bend the whole surface.
  const values = near.map(({ y }) => y).sort((a, b) => a - b);
  const least = values[0] as number;
  const usual = (values[Math.floor(0.75 * values.length)] as number) - least || 1;
  const local = (x: Vector): Vector => x.map((place, i) => (place - (centre[i] as number)) / radius);
  const surface = surfaceThrough(near.map(({ x, y }) => ({ x: local(x), y: Math.log1p((y - least) / usual) })));
  const taken = [...near.map(({ x }) => x), ...pending];
  const room = radius * draws.scale(0.1, 0.5);

  let best: Point | undefined;
  const tries = 40 + 10 * Math.min(size, 10);
  for (let i = 0; i < tries; i++) {
    // The first tries cover the ball, and the others close in on the lowest of them.
    const [from, reach] = best && i > tries / 3 ? [best.x, radius * draws.scale(0.05, 0.5)] : [centre, radius];
    const x = snap(from.map((place) => clamp(place + (draws.normal() * reach) / Math.sqrt(size))));
    if (distance(x, centre) > 1.5 * radius) continue;
    const y = surface(local(x));
    if (!(best && y >= best.y) && taken.every((other) => distance(other, x) >= room)) best = { x, y };
  }
  return best?.x;
}
