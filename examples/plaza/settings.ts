import { lang, param } from "sd-logic";

/** What the filters assume. Every noise is a standard deviation. */
export const SETTINGS = {
  /** Of one range, in metres. */
  rangeNoise: 0.55,
  /** A range this many deviations from what was expected is an outlier. */
  gate: 4,
  /** Of the position, in metres after one metre of driving. It grows with the root of the distance. */
  slip: 0.03,
  /** In metres a second squared. A sharper change in the odometry is the wheels spinning or skidding. */
  topAcceleration: 1,
  /** Of the heading, in radians after one second. */
  gyroNoise: 0.002,
  /** Of the heading, in radians after turning through one radian. */
  turnNoise: 0.003,
  /** Of the drift, in radians a second after one second. */
  driftNoise: 0.00004,
  /** Of the three scales, after one second. */
  scaleNoise: 0.0001,
  /** Of each field of the estimate at the start. */
  startNoise: { x: 0.2, y: 0.2, heading: 0.1, rangeScale: 0.03, distanceScale: 0.01, turnScale: 0.015, drift: 0.005 },
  /** The filter is lost while half its latest ranges miss by this many deviations. */
  lostAbove: 3,
  /** Of the heading, in radians, added with each range while it is lost. */
  lostHeadingNoise: 0.5,
  particles: 500,
};

export type Settings = typeof SETTINGS;

const POSITIVE = [Number.MIN_VALUE, Infinity] as const;

/** `settings`, with the chief noises as parameters, so that a replay or a sweep can try others. */
export const tunable = (settings: Settings) =>
  lang({
    requires: [
      param("rangeNoise", settings.rangeNoise, { range: POSITIVE, unit: "m" }),
      param("slip", settings.slip, { range: POSITIVE }),
      param("gyroNoise", settings.gyroNoise, { range: POSITIVE }),
    ],
    logic: (noises): Settings => ({ ...settings, ...noises }),
  }).as("settings");
