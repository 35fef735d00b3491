// Places in metres, and angles in radians.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Pose extends Point {
  readonly heading: number;
}

export interface Disc extends Point {
  readonly radius: number;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const offset = ({ x, y }: Point, angle: number, length: number): Point => ({
  x: x + length * Math.cos(angle),
  y: y + length * Math.sin(angle),
});

/** How far `from` must turn to face `to`, from -π to π. */
export function bearing(from: Pose, to: Point): number {
  const angle = Math.atan2(to.y - from.y, to.x - from.x) - from.heading;
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/** How near the line from `a` to `b` comes to the edge of `disc`. It is negative if it cuts it. */
export function gapBeside(a: Point, b: Point, disc: Disc): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((disc.x - a.x) * dx + (disc.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(along, 1));
  return distance(disc, { x: a.x + share * dx, y: a.y + share * dy }) - disc.radius;
}

/** The item of `items`, which has some, that costs least. */
export const cheapest = <T>(items: readonly T[], cost: (item: T) => number): T =>
  items.reduce((best, item) => (cost(item) < cost(best) ? item : best));
