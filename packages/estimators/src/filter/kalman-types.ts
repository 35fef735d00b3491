// What a user gives a Kalman filter: its prior, its motion and its measurements.
import type { Point } from "./state-space.js";

type Rows = readonly (readonly number[])[];

/** Variances by field, 0 where left out, or a full matrix in the order of the fields. */
type Covariance<T> = { readonly [Field in keyof T]?: number } | Rows;

/** The belief before the first tick. The order of the mean's fields is the order of every matrix. */
export interface Prior<State> {
  readonly mean: State;
  readonly covariance: Covariance<State>;
}

/** How the state changes in one tick. */
export interface KalmanMotion<State> {
  readonly next: (state: State) => State;
  /** The noise that the tick adds. */
  readonly covariance: Covariance<State> | ((state: State) => Covariance<State>);
  /** The derivatives of `next`, a row for each field. Found numerically by default. */
  readonly jacobian?: ((state: State) => Rows) | undefined;
}

/** One reading of a sensor: a number, or several by name. */
export type KalmanMeasurement<State> = (
  | {
      readonly value: number;
      /** What the sensor would read in a state. */
      readonly expected: (state: State) => number;
      readonly variance: number;
    }
  | {
      readonly value: Point;
      readonly expected: (state: State) => Point;
      readonly covariance: Covariance<Point>;
      /** The fields of `value` that are angles, in radians. */
      readonly angles?: readonly string[] | undefined;
    }
) & {
  /** Rejects a value that is more than this many standard deviations (Mahalanobis) from what was expected. */
  readonly gate?: number | undefined;
  /** The derivatives of `expected`, a row for each number. Found numerically by default. */
  readonly jacobian?: ((state: State) => Rows) | undefined;
};
