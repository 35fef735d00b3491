// Checks what the user's langs gave a Kalman filter, and applies it to the belief.
import { demandFunction, demandOptions, isObject } from "@sd-logic/core/internal";
import { finite } from "../checks.js";
import { demandRule, POSITIVE } from "../setting.js";
import { carried, correct, type Gaussian, IMPRECISE, type Linearised, slopeOf } from "./gaussian.js";
import type { KalmanMeasurement, KalmanMotion, Prior } from "./kalman-types.js";
import { covarianceOf, matrixOf } from "./matrices.js";
import { correctRoot } from "./square-root-update.js";
import { demandAngles, type Point, Space } from "./state-space.js";

export const priorOf = ({ mean, covariance }: Prior<Point>, space: Space, name: string): Gaussian => ({
  mean: space.vector(mean, `${name}'s initial mean`),
  covariance: covarianceOf(covariance, space, `${name}'s initial covariance`),
});

/** An infinity would stay in the state for good. */
function demandFinite(belief: Gaussian, { fields }: Space, when: string): Gaussian {
  for (const [i, field] of fields.entries()) {
    const row = belief.covariance.getRow(i);
    if (Number.isFinite(belief.mean[i]) && row.every(Number.isFinite)) continue;
    for (const entry of row) finite(entry, `the covariance of "${field}" after ${when}`);
    finite(belief.mean[i], `the mean of "${field}" after ${when}`);
  }
  return belief;
}

export function predict(belief: Gaussian, motion: KalmanMotion<Point>, space: Space): Gaussian {
  demandOptions(motion, "the motion", "next, covariance, jacobian");
  const { next, covariance, jacobian } = motion;
  demandFunction(next, "the motion's next");
  demandFunction(jacobian, "the motion's jacobian", true);
  const size = space.fields.length;
  const move = (vector: readonly number[]): number[] => space.vector(next(space.point(vector)), "the next state");
  const slope = jacobian
    ? matrixOf(jacobian(space.point(belief.mean)), size, size, "the motion's jacobian")
    : slopeOf(move, space, belief);
  const noise = typeof covariance === "function" ? covariance(space.point(belief.mean)) : covariance;
  const mean = move(belief.mean);
  const spread = carried(belief.covariance, slope).add(covarianceOf(noise, space, "the motion's covariance"));
  return demandFinite({ mean, covariance: spread }, space, "the motion");
}

type Named = Extract<KalmanMeasurement<Point>, { value: Point }>;
type Single = Exclude<KalmanMeasurement<Point>, Named>;

/** A measurement of one number is one with a single field. */
function named(measurement: KalmanMeasurement<Point>): Named {
  const single = !isObject(measurement?.value);
  // The value decides which keys belong, so it is judged first.
  if (single && isObject(measurement)) finite(measurement.value, "the value of a measurement");
  demandOptions(
    measurement,
    "a measurement",
    `value, expected, ${single ? "variance" : "covariance, angles"}, gate, jacobian`,
  );
  demandFunction(measurement.expected, "a measurement's expected");
  if (!single) return measurement as Named;
  const { value, expected, variance, gate, jacobian } = measurement as Single;
  demandRule(variance, "a measurement's variance", POSITIVE);
  const covariance = { value: variance };
  return { value: { value }, expected: (state) => ({ value: expected(state) }), covariance, gate, jacobian };
}

function linearised(belief: Gaussian, measurement: KalmanMeasurement<Point>, space: Space): Linearised {
  const { value, expected, covariance, angles, gate = Infinity, jacobian } = named(measurement);
  demandRule(gate, "a measurement's gate", POSITIVE);
  demandFunction(jacobian, "a measurement's jacobian", true);
  const range = new Space(value, demandAngles(angles, "a measurement's angles"), "a measurement's value");
  const expect = (vector: readonly number[]): number[] =>
    range.vector(expected(space.point(vector)), "an expected measurement");
  const slope = jacobian
    ? matrixOf(jacobian(space.point(belief.mean)), range.fields.length, space.fields.length, "a measurement's jacobian")
    : slopeOf(expect, range, belief);
  const surprise = range.difference(range.vector(value, "a measurement"), expect(belief.mean));
  return { surprise, slope, noise: covarianceOf(covariance, range, "a measurement's covariance"), gate };
}

/** Takes in each measurement. If rounding would spoil one, it does them all again on the covariance's root. */
export function measureAll(
  prior: Gaussian,
  measurements: readonly KalmanMeasurement<Point>[],
  space: Space,
  update: typeof correct = correct,
): { belief: Gaussian; rejected: number } {
  let belief = prior;
  let rejected = 0;
  for (const measurement of measurements) {
    const corrected = update(belief, linearised(belief, measurement, space));
    if (corrected === IMPRECISE) return measureAll(prior, measurements, space, correctRoot);
    if (corrected) belief = demandFinite(corrected, space, "a measurement");
    else rejected++;
  }
  return { belief, rejected };
}
