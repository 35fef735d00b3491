// The matrices of a Kalman filter, from the forms in which users give them.
import { isObject } from "@sd-logic/core/internal";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { finite, refuseValue } from "../checks.js";
import type { Point, Space } from "./state-space.js";

export function matrixOf(given: unknown, rows: number, columns: number, what: string): Matrix {
  const fits = (list: unknown, length: number): list is unknown[] => Array.isArray(list) && list.length === length;
  if (!fits(given, rows) || !given.every((row) => fits(row, columns)))
    refuseValue(what, `${rows} rows of ${columns} numbers`, given);
  const entry = `each entry of ${what}`;
  return new Matrix((given as unknown[][]).map((row) => Array.from(row, (value) => finite(value, entry))));
}

/** A covariance without its units. A field of no variance has a row and a column of zeros. */
export function correlationOf(covariance: Matrix): { correlation: Matrix; deviations: number[] } {
  const deviations = covariance.diag().map((variance) => Math.sqrt(Math.max(variance, 0)));
  const scales = deviations.map((deviation) => deviation && 1 / deviation);
  return { correlation: covariance.clone().mulRowVector(scales).mulColumnVector(scales), deviations };
}

/** In a correlation, the most that rounding can explain. */
const ROUNDING = 1e-9;

/** Judged by its correlations, so that a field in large units hides no fault in another. */
function demandCovariance(matrix: Matrix, { fields }: Space, what: string): Matrix {
  for (const [i, field] of fields.entries()) {
    const variance = matrix.get(i, i);
    if (variance < 0) refuseValue(`the variance of "${field}" in ${what}`, "0 or more", variance);
    const stray = variance === 0 && [...matrix.getRow(i), ...matrix.getColumn(i)].find((entry) => entry !== 0);
    if (stray) refuseValue(`each entry for "${field}" in ${what}`, "0, as its variance is", stray);
  }
  const { correlation } = correlationOf(matrix);
  const skew = Matrix.sub(correlation, correlation.transpose()).max();
  if (skew > ROUNDING) refuseValue(`the difference between mirrored entries of ${what}, as correlations,`, "0", skew);
  const least = correlation.to1DArray().every(Number.isFinite)
    ? Math.min(...new EigenvalueDecomposition(correlation, { assumeSymmetric: true }).realEigenvalues)
    : -Infinity;
  if (!(least >= -ROUNDING))
    refuseValue(`each eigenvalue of ${what}`, "0 or more, with its variances scaled to 1", least);
  return matrix;
}

/** From a full matrix, or from variances by field. */
export function covarianceOf(given: unknown, space: Space, what: string): Matrix {
  const size = space.fields.length;
  if (Array.isArray(given)) return demandCovariance(matrixOf(given, size, size, what), space, what);
  if (!isObject(given)) refuseValue(what, "a matrix, or variances by field", given);
  const matrix = new Matrix(size, size);
  for (const [field, variance = 0] of Object.entries(given)) {
    const index = space.indexOf(field, `each field of ${what}`);
    if (!Number.isFinite(variance) || (variance as number) < 0)
      refuseValue(`"${field}" of ${what}`, "a finite variance, 0 or more", variance);
    matrix.set(index, index, variance as number);
  }
  return matrix;
}

/** A covariance as it is stored: by name, so that `table.x.y` can be read and plotted. */
export type Table = Readonly<Record<string, Point>>;

export const tableOf = (matrix: Matrix, space: Space): Table =>
  Object.fromEntries(space.fields.map((field, row) => [field, space.point(matrix.getRow(row))]));

export const fromTable = (table: Table, space: Space): Matrix =>
  new Matrix(space.fields.map((field) => space.vector(table[field] as Point, "the last covariance")));
