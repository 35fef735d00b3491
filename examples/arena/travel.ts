// Going to the goal: plan a route, then follow it.
import { elapsed, Hold, lang, node, sd, sequence, task, V } from "sd-logic";
import { cruise, goal, pose, rocks, route, speed, turn } from "./dimensions.js";
import { bearing, distance, type Point, type Pose } from "./geometry.js";
import type { Planner } from "./route.js";

/** How near counts as there. */
const NEAR = 0.1;
/** Further off course than this, it turns on the spot. */
const OFF_COURSE = 0.5;

/** The commands that lead to `point`, at no more than `pace`. */
export function steer(from: Pose, point: Point, pace: number): { speed: number; turn: number } {
  const angle = bearing(from, point);
  return { speed: pace * Math.max(0, 1 - Math.abs(angle) / OFF_COURSE), turn: Math.max(-4, Math.min(6 * angle, 4)) };
}

/** Whether the robot is within `metres` of its goal. */
export const within = (name: string, metres: number) =>
  lang({ name, requires: [pose, goal], logic: ({ pose, goal }) => distance(pose, goal) < metres });

/** The index of the route's point that it is making for. It is local to its step, so each journey starts at 0. */
export const leg = sd("leg", Number);

const follow = node({
  name: "follow",
  requires: [pose, route, leg.past(1, V(0)), cruise],
  estimates: [leg, speed, turn],
  logic({ pose, route, leg, cruise }) {
    const point = route[leg] ?? pose;
    const left = distance(pose, point);
    const next = left < NEAR && leg < route.length - 1 ? leg + 1 : leg;
    return { leg: next, ...steer(pose, point, Math.min(cruise, 0.3 + 2 * left)) };
  },
});

const entered = lang({ name: "entered", requires: [elapsed], logic: ({ elapsed }) => elapsed.ticks === 0 });

export function travelWith(work: Planner) {
  const planner = task({
    name: "planner",
    requires: [pose, goal, rocks],
    when: entered,
    output: route,
    initial: [],
    latencyMs: 200,
    work,
  });
  const planned = lang({
    name: "planned",
    requires: [planner.estimates[1].past(1, V("idle")).as("status")],
    logic: ({ status }) => status === "done",
  });
  return sequence({
    name: "travel",
    otherwise: { route: Hold([]) },
    steps: [
      { name: "plan", run: planner, until: planned, timeoutMs: 3000 },
      { name: "drive", run: follow, until: within("arrived", NEAR), timeoutMs: 60_000 },
    ],
  });
}
