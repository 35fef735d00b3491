import { node, V } from "sd-logic";
import { aim, cruise, type Point, pose, progress } from "./dimensions.js";
import { distance, pathAt } from "./path.js";

/** In metres. It must be more than the robot drives between two plans. */
const LOOKAHEAD = 0.45;
const TOP_SPEED = 1.2;
/** The most sideways acceleration to ask for, in metres a second squared. */
const GRIP = 0.6;

/** One over the radius of the circle through three points. */
function curvature(a: Point, b: Point, c: Point): number {
  const twiceArea = Math.abs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
  return (2 * twiceArea) / (distance(a, b) * distance(b, c) * distance(c, a));
}

/** Finds the robot's place on the path, a point ahead to steer for, and a speed that suits the bend there. */
export const planner = node({
  name: "planner",
  requires: [pose, progress.past(1, V(0))],
  estimates: [progress, aim, cruise],
  logic({ pose, progress }) {
    // Searching only forwards keeps it on the right strand where the path crosses itself.
    let reached = progress;
    while (distance(pose, pathAt(reached + 1)) < distance(pose, pathAt(reached))) reached++;
    let ahead = reached + 1;
    while (distance(pathAt(reached), pathAt(ahead)) < LOOKAHEAD) ahead++;
    const bend = curvature(pathAt(reached), pathAt(ahead), pathAt(2 * ahead - reached));
    return { progress: reached, aim: pathAt(ahead), cruise: Math.min(TOP_SPEED, Math.sqrt(GRIP / bend)) };
  },
});
