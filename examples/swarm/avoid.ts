// How a robot keeps clear of the others. It knows only where they were on the last tick.
import type { Pose } from "./dimensions.js";
import { distance, type Point, RADIUS, TOP_SPEED } from "./floor.js";

/** How far a robot looks, from centre to centre. */
export const SIGHT = 1.2;
/** The gap that two robots leave between them. */
const CLEARANCE = 0.02;

/** The heading towards `target`, bent away from each neighbour and to its right, so that two who meet head on pass. */
export function courseTo(target: Point, from: Point, neighbours: readonly Point[]): number {
  const left = distance(from, target) || 1;
  let x = (target.x - from.x) / left;
  let y = (target.y - from.y) / left;
  for (const other of neighbours) {
    const apart = distance(from, other);
    const weight = ((SIGHT - apart) / (SIGHT - 2 * RADIUS)) ** 2 / apart;
    const awayX = weight * (from.x - other.x);
    const awayY = weight * (from.y - other.y);
    x += awayX - 0.6 * awayY;
    y += awayY + 0.6 * awayX;
  }
  return Math.atan2(y, x);
}

/** The speed at which a robot closes at most half of its gap to any neighbour. If all keep to it, none can touch. */
export function safeSpeed(from: Pose, neighbours: readonly Point[], seconds: number): number {
  let most = TOP_SPEED;
  for (const other of neighbours) {
    const apart = distance(from, other);
    const closing = (Math.cos(from.heading) * (other.x - from.x) + Math.sin(from.heading) * (other.y - from.y)) / apart;
    if (closing > 0) most = Math.min(most, (apart - 2 * RADIUS - CLEARANCE) / 2 / closing / seconds);
  }
  return Math.max(0, most);
}
