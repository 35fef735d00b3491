// Checks what the user's langs gave a Kalman filter, and applies it to the belief.
import { demandFunction, demandOptions } from "@sd-logic/core/internal";
import { demandPositive } from "../checks.js";
import { carried, correct, type Gaussian, slopeOf } from "./gaussian.js";
import type { KalmanMeasurement, KalmanMotion, Prior } from "./kalman.js";
import { covarianceOf, matrixOf } from "./matrices.js";
import { demandAngles, type Point, Space } from "./space.js";

export const priorOf = ({ mean, covariance }: Prior<Point>, space: Space, name: string): Gaussian => ({
  mean: space.vector(mean, `${name}'s initial mean`),
  covariance: covarianceOf(covariance, space, `${name}'s initial covariance`),
});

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
  return {
    mean: move(belief.mean),
    covariance: carried(belief.covariance, slope).add(covarianceOf(noise, space, "the motion's covariance")),
  };
}

type Named = Extract<KalmanMeasurement<Point>, { value: Point }>;
type Single = Exclude<KalmanMeasurement<Point>, Named>;

/** A measurement of one number is one with a single field. */
function named(measurement: KalmanMeasurement<Point>): Named {
  const single = typeof measurement?.value !== "object";
  demandOptions(
    measurement,
    "a measurement",
    `value, expected, ${single ? "variance" : "covariance, angles"}, gate, jacobian`,
  );
  demandFunction(measurement.expected, "a measurement's expected");
  if (!single) return measurement as Named;
  const { value, expected, variance, gate, jacobian } = measurement as Single;
  demandPositive(variance, "a measurement's variance");
  const covariance = { value: variance };
  return { value: { value }, expected: (state) => ({ value: expected(state) }), covariance, gate, jacobian };
}

/** The belief after a measurement, or `undefined` if its gate rejects it. */
export function measure(belief: Gaussian, measurement: KalmanMeasurement<Point>, space: Space): Gaussian | undefined {
  const { value, expected, covariance, angles, gate = Infinity, jacobian } = named(measurement);
  demandPositive(gate, "a measurement's gate");
  demandFunction(jacobian, "a measurement's jacobian", true);
  const range = new Space(value, demandAngles(angles, "a measurement's angles"), "a measurement's value");
  const expect = (vector: readonly number[]): number[] =>
    range.vector(expected(space.point(vector)), "an expected measurement");
  const slope = jacobian
    ? matrixOf(jacobian(space.point(belief.mean)), range.fields.length, space.fields.length, "a measurement's jacobian")
    : slopeOf(expect, range, belief);
  const surprise = range.difference(range.vector(value, "a measurement"), expect(belief.mean));
  return correct(belief, surprise, slope, covarianceOf(covariance, range, "a measurement's covariance"), gate);
}
