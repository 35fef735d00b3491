import type { Odometry, Pose, Range } from "./dimensions.js";

export interface TimedPose extends Pose {
  readonly t: number;
}

/** All that the mower knew during one outing. */
export interface Run {
  readonly start: TimedPose;
  /** In time order. */
  readonly odometry: readonly Omit<Odometry, "seconds">[];
  /** In any order. */
  readonly ranges: readonly Range[];
}

/** Each odometry row, with the ranges measured after the row before and no later than itself. */
export function stepsOf(run: Run): { odometry: Odometry; ranges: Range[] }[] {
  const ranges = run.ranges.filter(({ t }) => t >= run.start.t).sort((a, b) => a.t - b.t);
  let next = 0;
  return run.odometry.map(({ t, distance, turn }, row) => {
    const first = next;
    while ((ranges[next]?.t ?? Infinity) <= t) next++;
    const seconds = t - (run.odometry[row - 1] ?? run.start).t;
    return { odometry: { t, seconds, distance, turn }, ranges: ranges.slice(first, next) };
  });
}
