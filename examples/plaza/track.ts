import type { Machine } from "sd-logic";
import { heading, x, y } from "./dimensions.js";
import type { Run, TimedPose } from "./run.js";

/** Ticks a fresh localiser through `run`, and gives its pose at each odometry row. */
export const trackOf = (machine: Machine, run: Run): TimedPose[] =>
  run.odometry.map(({ t }) => {
    machine.tick();
    return { t, x: machine.get(x), y: machine.get(y), heading: machine.get(heading) };
  });

/** The root mean square distance from the truth, over the rows whose time it has, to the millisecond. */
export function scoreOf(
  track: readonly TimedPose[],
  truth: readonly Omit<TimedPose, "heading">[],
): { rmse: number; rows: number } {
  const byTime = new Map(truth.map((pose) => [Math.round(pose.t * 1000), pose]));
  const squares = track.flatMap(({ t, x, y }) => {
    const real = byTime.get(Math.round(t * 1000));
    return real ? (x - real.x) ** 2 + (y - real.y) ** 2 : [];
  });
  return { rmse: Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length), rows: squares.length };
}
