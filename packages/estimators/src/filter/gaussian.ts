// The mathematics of an extended Kalman filter, on vectors.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Space } from "./state-space.js";

export interface Gaussian {
  readonly mean: readonly number[];
  readonly covariance: Matrix;
  /** Times its transpose, it is the covariance, of which it holds twice the digits. */
  readonly root?: Matrix;
}

/**
 * How far to nudge each field. A small share of its deviation suits any unit, and a vague prior must not make that
 * large. The share grows if some field is so far from 0, as on a map grid, that rounding would swallow the effect.
 */
function stepsOf({ mean, covariance }: Gaussian): number[] {
  const fields = mean.map((value, i) => ({
    size: Math.abs(value),
    deviation: Math.sqrt(Math.abs(covariance.get(i, i))),
  }));
  const rounding = Math.max(...fields.map(({ size, deviation }) => deviation && (Number.EPSILON * size) / deviation));
  const share = Math.min(Math.max(1e6 * rounding, 1e-4), 0.1);
  return fields.map(
    ({ size, deviation }) => Math.max(share * Math.min(deviation, Math.max(1, size)), 1e-11 * size) || 1e-8,
  );
}

/** The slope of `change`, whose results lie in `range`, at the mean, by central differences. */
export function slopeOf(change: (vector: readonly number[]) => number[], range: Space, at: Gaussian): Matrix {
  const columns = stepsOf(at).map((step, i) => {
    const value = at.mean[i] as number;
    const moved = (to: number): number[] => change(at.mean.map((other, j) => (j === i ? to : other)));
    const [high, low] = [value + step, value - step];
    return range.difference(moved(high), moved(low)).map((rise) => rise / (high - low));
  });
  return new Matrix(columns).transpose();
}

/** The covariance of `map` times a vector that has `covariance`. */
export const carried = (covariance: Matrix, map: Matrix): Matrix => map.mmul(covariance).mmul(map.transpose());

/** Halved first, so that the largest numbers do not overflow. */
export const symmetric = (matrix: Matrix): Matrix => Matrix.div(matrix, 2).add(matrix.transpose().div(2));

/** A measurement, as a straight line about the mean. */
export interface Linearised {
  readonly surprise: readonly number[];
  readonly slope: Matrix;
  readonly noise: Matrix;
  readonly gate: number;
}

export const IMPRECISE: unique symbol = Symbol();

/** A variance that is this share of the terms that were summed to give it has lost half its digits. */
const CANCELLED = 1e-8;

function isPrecise(spread: CholeskyDecomposition, covariance: Matrix, { slope, noise }: Linearised): boolean {
  const deviations = Matrix.columnVector(covariance.diag().map((variance) => Math.sqrt(Math.abs(variance))));
  const terms = Matrix.abs(slope).mmul(deviations);
  const pivots = spread.lowerTriangularMatrix.diag();
  return pivots.every((pivot, i) => pivot ** 2 > CANCELLED * (terms.get(i, 0) ** 2 + noise.get(i, i)));
}

/** The belief after a measurement, or `undefined` if that is over `gate` standard deviations from what was expected. */
export function correct(
  { mean, covariance }: Gaussian,
  measurement: Linearised,
): Gaussian | undefined | typeof IMPRECISE {
  const { surprise, slope, noise, gate } = measurement;
  const spread = new CholeskyDecomposition(symmetric(carried(covariance, slope).add(noise)));
  if (!spread.isPositiveDefinite() || !isPrecise(spread, covariance, measurement)) return IMPRECISE;
  const residual = Matrix.columnVector([...surprise]);
  if (residual.dot(spread.solve(residual)) > gate * gate) return undefined;
  const gain = spread.solve(slope.mmul(covariance)).transpose();
  const shift = gain.mmul(residual);
  // Joseph's form stays positive where the shorter one loses that to rounding.
  const kept = Matrix.eye(mean.length).sub(gain.mmul(slope));
  return {
    mean: mean.map((value, i) => value + shift.get(i, 0)),
    covariance: carried(covariance, kept).add(carried(noise, gain)),
  };
}
