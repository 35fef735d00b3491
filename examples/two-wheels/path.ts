import type { Point } from "./dimensions.js";

const POINTS = 400;

/** A figure of eight, 6 m by 3 m. Any index will do: it goes round again. */
export function pathAt(index: number): Point {
  const angle = (2 * Math.PI * index) / POINTS;
  return { x: 3 * Math.sin(angle), y: 1.5 * Math.sin(2 * angle) };
}

export const PATH: readonly Point[] = Array.from({ length: POINTS }, (_, index) => pathAt(index));

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const distanceFromPath = (from: Point): number => Math.min(...PATH.map((point) => distance(from, point)));
