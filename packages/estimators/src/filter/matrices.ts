// The matrices of a Kalman filter, from the forms in which users give them.
import { isObject } from "@sd-logic/core/internal";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { finite, refuseValue } from "../checks.js";
import type { Point, Space } from "./space.js";

export function matrixOf(given: unknown, rows: number, columns: number, what: string): Matrix {
  const fits = (list: unknown, length: number): list is unknown[] => Array.isArray(list) && list.length === length;
  if (!fits(given, rows) || !given.every((row) => fits(row, columns)))
    refuseValue(what, `${rows} rows of ${columns} numbers`, given);
  const entry = `each entry of ${what}`;
  return new Matrix((given as unknown[][]).map((row) => Array.from(row, (value) => finite(value, entry))));
}

/** Relative to a covariance's largest entry, the most that rounding can explain. */
const ROUNDING = 1e-9;

function demandCovariance(matrix: Matrix, what: string): Matrix {
  const slack = ROUNDING * Math.max(matrix.max(), -matrix.min());
  const skew = Matrix.sub(matrix, matrix.transpose()).max();
  if (skew > slack) refuseValue(`the difference between mirrored entries of ${what}`, "0", skew);
  const least = Math.min(...new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues);
  if (least < -slack) refuseValue(`each eigenvalue of ${what}`, "0 or more", least);
  return matrix;
}

/** From a full matrix, or from variances by field. */
export function covarianceOf(given: unknown, space: Space, what: string): Matrix {
  const size = space.fields.length;
  if (Array.isArray(given)) return demandCovariance(matrixOf(given, size, size, what), what);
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
