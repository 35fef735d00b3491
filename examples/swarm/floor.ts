// The floor's geometry. Lengths are in metres, and the origin is its middle.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const WIDTH = 40;
export const HEIGHT = 20;
/** A robot's radius. */
export const RADIUS = 0.2;
/** In metres a second. */
export const TOP_SPEED = 1.5;

export const distanceSquared = (a: Point, b: Point): number => (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
export const distance = (a: Point, b: Point): number => Math.sqrt(distanceSquared(a, b));
