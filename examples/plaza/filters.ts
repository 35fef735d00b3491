// Two ways to estimate the same dimension from the same inputs.
import { Last, lang, type Random, V } from "sd-logic";
import { type KalmanMeasurement, kalmanFilter, particleFilter } from "sd-logic/estimators";
import { type Estimate, estimate, odometry, ranges, start, usualMiss } from "./dimensions.js";
import { expectedRange, firstEstimate, move, moveVariance } from "./mower.js";
import { type Settings, tunable } from "./settings.js";

const mapFields = (of: Estimate, change: (value: number) => number): Estimate => ({
  x: change(of.x),
  y: change(of.y),
  heading: change(of.heading),
  rangeScale: change(of.rangeScale),
  distanceScale: change(of.distanceScale),
  turnScale: change(of.turnScale),
  drift: change(of.drift),
});

const squared = (deviations: Estimate): Estimate => mapFields(deviations, (deviation) => deviation ** 2);

/**
 * This tick's move, and the variance that it adds. A lost filter forgets what it learnt of the
 * sensors, which was learnt in the wrong place, and loosens its pose so that ranges can pull it back.
 */
const motion = (settings: Settings) =>
  lang({
    requires: [odometry, odometry.past(1, Last).as("before"), ranges, usualMiss.past(1, V(0)), tunable(settings)],
    logic: ({ odometry, before, ranges, usualMiss, settings }) =>
      usualMiss > settings.lostAbove * settings.rangeNoise && ranges.length > 0
        ? {
            next: (from: Estimate) => firstEstimate(move(from, odometry)),
            covariance: squared({
              ...settings.startNoise,
              x: usualMiss,
              y: usualMiss,
              heading: settings.lostHeadingNoise,
            }),
          }
        : { next: (from: Estimate) => move(from, odometry), covariance: moveVariance(odometry, before, settings) },
  });

export const kalman = (settings: Settings) =>
  kalmanFilter({
    name: "kalman",
    output: estimate,
    angles: ["heading"],
    initial: lang({
      requires: [start],
      logic: ({ start }) => ({ mean: firstEstimate(start), covariance: squared(settings.startNoise) }),
    }),
    motion: motion(settings),
    measurements: lang({
      requires: [odometry, ranges, tunable(settings)],
      logic: ({ odometry, ranges, settings }) =>
        ranges.map(
          (range): KalmanMeasurement<Estimate> => ({
            value: range.range,
            expected: (at) => expectedRange(at, range, odometry),
            variance: settings.rangeNoise ** 2,
            gate: settings.gate,
          }),
        ),
    }),
  });

/** Uniform, with a deviation of 1. Over a few ticks it sums to a Gaussian, at a fraction of the cost. */
const uniform = (random: Random): number => Math.sqrt(12) * (random.next() - 0.5);
const gaussian = (random: Random): number => random.normal();

function shaken(at: Estimate, by: Estimate, random: Random, noise: (random: Random) => number): Estimate {
  return {
    x: at.x + by.x * noise(random),
    y: at.y + by.y * noise(random),
    heading: at.heading + by.heading * noise(random),
    rangeScale: at.rangeScale + by.rangeScale * noise(random),
    distanceScale: at.distanceScale + by.distanceScale * noise(random),
    turnScale: at.turnScale + by.turnScale * noise(random),
    drift: at.drift + by.drift * noise(random),
  };
}

export const particle = (settings: Settings) =>
  particleFilter({
    name: "particle",
    output: estimate,
    angles: ["heading"],
    count: settings.particles,
    // The scales and the drift hardly move, so resampling alone would soon leave one value of each.
    jitter: 0.9,
    initial: lang({
      requires: [start],
      logic:
        ({ start }) =>
        (random: Random) =>
          shaken(firstEstimate(start), settings.startNoise, random, gaussian),
    }),
    motion: motion(settings).map(({ next, covariance }) => {
      const deviations = mapFields(covariance, Math.sqrt);
      return (from: Estimate, random: Random) => shaken(next(from), deviations, random, uniform);
    }),
    logLikelihood: lang({
      requires: [odometry, ranges, tunable(settings)],
      logic({ odometry, ranges, settings }) {
        if (ranges.length === 0) return undefined;
        return (at: Estimate) =>
          ranges.reduce((sum, range) => {
            const deviations = (range.range - expectedRange(at, range, odometry)) / settings.rangeNoise;
            // Past the gate all misses are alike, so an outlier favours no particle.
            return sum - Math.min(deviations ** 2, settings.gate ** 2) / 2;
          }, 0);
      },
    }),
  });
