// A Kalman update that never adds a small variance to a huge one, and so holds under a vague prior.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { SdError } from "sd-logic";
import { type Gaussian, type Linearised, symmetric } from "./gaussian.js";
import { correlationOf } from "./matrices.js";

function rootOf(covariance: Matrix): Matrix {
  const { correlation, deviations } = correlationOf(symmetric(covariance));
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(correlation, { assumeSymmetric: true });
  return eigenvectorMatrix
    .mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0))))
    .mulColumnVector(deviations);
}

/** A number, as its mean plus a weighted sum of independent standard normals. */
interface Variable {
  mean: number;
  weights: number[];
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, i) => sum + value * (b[i] as number), 0);

/** The share of a variance that rounding can leave of it in a root. */
const RESIDUE = 1e-28;

/** As `correct`. Each number that was measured is projected out of the state and the rest (modified Gram-Schmidt). */
export function correctRoot(belief: Gaussian, { surprise, slope, noise, gate }: Linearised): Gaussian | undefined {
  const root = belief.root ?? rootOf(belief.covariance);
  const [seen, blur] = [slope.mmul(root), rootOf(noise)];
  const state = belief.mean.map(
    (mean, i): Variable => ({ mean, weights: [...root.getRow(i), ...surprise.map(() => 0)] }),
  );
  // Each of these is what was expected less what was measured, and so is known to be 0.
  const misses = surprise.map(
    (value, i): Variable => ({ mean: -value, weights: [...seen.getRow(i), ...blur.getRow(i)] }),
  );
  const before = misses.map(({ weights }) => dot(weights, weights));
  let distance = 0;
  for (const [i, { mean, weights }] of misses.entries()) {
    const variance = dot(weights, weights);
    const own = weights.slice(root.columns);
    if (variance <= RESIDUE * (before[i] as number) && dot(own, own) <= RESIDUE * noise.get(i, i))
      throw new SdError("Invalid_value: a measurement and the state are both certain. Give it a variance above 0.");
    distance += (mean * mean) / variance;
    for (const other of [...state, ...misses.slice(i + 1)]) {
      const gain = dot(other.weights, weights) / variance;
      other.mean -= gain * mean;
      other.weights = other.weights.map((weight, j) => weight - gain * (weights[j] as number));
    }
  }
  if (distance > gate * gate) return undefined;
  const after = new Matrix(state.map(({ weights }) => weights));
  return { mean: state.map(({ mean }) => mean), covariance: after.mmul(after.transpose()), root: after };
}
