import { sd, typed } from "sd-logic";

/** Metres and radians. */
export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
}

/** The motion in the `seconds` up to the time `t`. */
export interface Odometry {
  readonly t: number;
  readonly seconds: number;
  readonly distance: number;
  readonly turn: number;
}

/** A measured range to the beacon at `x`, `y`. */
export interface Range {
  readonly t: number;
  readonly x: number;
  readonly y: number;
  readonly range: number;
}

/** The pose, and the sensors' errors, which the filters learn on the way. */
export interface Estimate extends Pose {
  /** Measured range over true range. */
  readonly rangeScale: number;
  /** True distance over measured distance. */
  readonly distanceScale: number;
  /** True turn over measured turn. */
  readonly turnScale: number;
  /** The turn that the gyro reports at rest, in radians a second. */
  readonly drift: number;
}

export const start = sd("start", typed<Pose>());
export const odometry = sd("odometry", typed<Odometry>());
/** Those measured since the last odometry row. */
export const ranges = sd("ranges", typed<readonly Range[]>());
export const estimate = sd("estimate", typed<Estimate>());
/** How far the latest ranges were from what the estimate expected, and the median of that. */
export const misses = sd("misses", typed<readonly number[]>(), { unit: "m" });
export const usualMiss = sd("usualMiss", Number, { unit: "m" });
/** How far the latest ranges were from what the filter foresaw, before it had seen them. */
export const surprise = sd("surprise", Number, { unit: "m" });
export const x = sd("x", Number, { unit: "m" });
export const y = sd("y", Number, { unit: "m" });
export const heading = sd("heading", Number, { unit: "rad" });
