// The slow work: a shortest route, by Dijkstra's method, through points set round each rock.
import { ROBOT_RADIUS, roomAt } from "./arena.js";
import { cheapest, type Disc, distance, gapBeside, offset, type Point } from "./geometry.js";

export interface Request {
  readonly pose: Point;
  readonly goal: Point;
  readonly rocks: readonly Disc[];
}

export type Planner = (request: Request, signal: AbortSignal) => Point[] | Promise<Point[]>;

/** How far a route keeps from a rock. */
const CLEARANCE = ROBOT_RADIUS + 0.16;
const CORNERS = 10;

/** The corners of a polygon whose sides keep clear of `rock`. */
const cornersOf = (rock: Disc): Point[] =>
  Array.from({ length: CORNERS }, (_, i) =>
    offset(rock, (2 * Math.PI * i) / CORNERS, (rock.radius + CLEARANCE + 0.01) / Math.cos(Math.PI / CORNERS)),
  );

/** The points to drive through, of which the last is the goal. It throws if there is no way. */
export function findRoute({ pose, goal, rocks }: Request): Point[] {
  // A robot that is too near a rock already may leave by any line that takes it no nearer.
  const isClear = (a: Point, b: Point): boolean =>
    rocks.every((rock) => gapBeside(a, b, rock) >= Math.min(CLEARANCE, gapBeside(a, a, rock)));
  const corners = rocks.flatMap(cornersOf).filter((corner) => roomAt(corner, rocks) >= CLEARANCE);
  const open = [pose, goal, ...corners].map((at, i) => ({ at, length: i === 0 ? 0 : Infinity, route: [] as Point[] }));
  for (;;) {
    const next = cheapest(open, ({ length }) => length);
    if (next.length === Infinity) throw new Error("no route leads to the goal");
    if (next.at === goal) return next.route;
    open.splice(open.indexOf(next), 1);
    for (const other of open) {
      const length = next.length + distance(next.at, other.at);
      if (length < other.length && isClear(next.at, other.at))
        Object.assign(other, { length, route: [...next.route, other.at] });
    }
  }
}
