// The mathematics of a particle filter. A cloud is one column of numbers for each field.
// The loops are plain, since a typed array's `map` and `reduce` are several times slower.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Random } from "sd-logic";
import { type Space, wrap } from "./state-space.js";

export type Columns = readonly Float64Array[];

/** Columns of zeros. They share one buffer, since making a buffer costs more than filling it. */
export function emptyColumns(fields: number, count: number): Columns {
  const all = new Float64Array(fields * count);
  return Array.from({ length: fields }, (_, f) => all.subarray(f * count, (f + 1) * count));
}

export const evenLogWeights = (count: number): Float64Array => new Float64Array(count).fill(-Math.log(count));

/** Shifts log weights, in place, so that the weights sum to 1. It gives `undefined` if all are 0. */
export function normalised(logWeights: Float64Array): Float64Array | undefined {
  let top = -Infinity;
  for (let i = 0; i < logWeights.length; i++) top = Math.max(top, logWeights[i] as number);
  if (top === -Infinity) return undefined;
  let sum = 0;
  for (let i = 0; i < logWeights.length; i++) sum += Math.exp((logWeights[i] as number) - top);
  const logSum = Math.log(sum);
  for (let i = 0; i < logWeights.length; i++) logWeights[i] = (logWeights[i] as number) - top - logSum;
  return logWeights;
}

export function weightsOf(logWeights: Float64Array): Float64Array {
  const weights = new Float64Array(logWeights.length);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(logWeights[i] as number);
  return weights;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
}

/** How many evenly weighted particles would say as much. */
export const effectiveCount = (weights: Float64Array): number => 1 / dot(weights, weights);

function meanAngle(angles: Float64Array, weights: Float64Array): number {
  let sine = 0;
  let cosine = 0;
  for (let i = 0; i < angles.length; i++) {
    sine += (weights[i] as number) * Math.sin(angles[i] as number);
    cosine += (weights[i] as number) * Math.cos(angles[i] as number);
  }
  return Math.atan2(sine, cosine);
}

export const meanOf = (columns: Columns, weights: Float64Array, { isAngle }: Space): number[] =>
  columns.map((column, field) => (isAngle[field] ? meanAngle(column, weights) : dot(column, weights)));

/** Systematic resampling: evenly spaced picks from one `offset` in [0, 1), so each particle gets its share to within one. */
export function resample(columns: Columns, weights: Float64Array, offset: number, count: number): Columns {
  // Rounding can leave the sum short of 1, which must not pick an impossible particle at the end.
  let last = weights.length - 1;
  while (weights[last] === 0) last--;
  let source = 0;
  let reach = weights[0] as number;
  const picked = emptyColumns(columns.length, count);
  for (let i = 0; i < count; i++) {
    while (reach <= (i + offset) / count && source < last) reach += weights[++source] as number;
    for (let f = 0; f < columns.length; f++) (picked[f] as Float64Array)[i] = columns[f]?.[source] as number;
  }
  return picked;
}

/** A matrix that turns independent standard normals into draws with the covariance of `offsets`. */
function rootOfCovariance(offsets: Columns): Matrix {
  const count = offsets[0]?.length ?? 1;
  // By way of correlations, so that a field in small units is not lost in the rounding of a large one.
  const norms = offsets.map((column) => Math.sqrt(dot(column, column)));
  const correlation = offsets.map((a, i) =>
    offsets.map((b, j) => dot(a, b) / ((norms[i] as number) * (norms[j] as number) || 1)),
  );
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(correlation, { assumeSymmetric: true });
  return eigenvectorMatrix
    .mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0) / count)))
    .mulColumnVector(norms);
}

/** Shifts values, in place, so that they sum to 0. */
function centre(values: Float64Array): void {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] as number;
  for (let i = 0; i < values.length; i++) values[i] = (values[i] as number) - sum / values.length;
}

/**
 * Parts the copies that resampling made. Each particle is drawn towards `mean` and given noise shaped
 * like the cloud, in amounts that keep its covariance (Liu and West's kernel). Both parts are centred,
 * or the luck of each resampling would move the mean a little.
 */
export function scatter(
  columns: Columns,
  mean: readonly number[],
  jitter: number,
  space: Space,
  random: Random,
): Columns {
  const count = columns[0]?.length ?? 0;
  const offsets = emptyColumns(columns.length, count);
  const draws = emptyColumns(columns.length, count);
  const tidy = (value: number, f: number): number => (space.isAngle[f] ? wrap(value) : value);
  for (const [f, column] of columns.entries()) {
    const [offset, draw] = [offsets[f], draws[f]] as [Float64Array, Float64Array];
    for (let i = 0; i < count; i++) {
      offset[i] = tidy((column[i] as number) - (mean[f] as number), f);
      draw[i] = random.normal();
    }
    centre(offset);
    centre(draw);
  }
  const noise = rootOfCovariance(offsets).mmul(new Matrix([...draws]));
  const shrink = Math.sqrt(1 - jitter * jitter);
  for (const [f, offset] of offsets.entries()) {
    for (let i = 0; i < count; i++)
      offset[i] = tidy((mean[f] as number) + shrink * (offset[i] as number) + jitter * noise.get(f, i), f);
  }
  return offsets;
}
