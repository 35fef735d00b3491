import fc from "fast-check";
import { clock, every, lang, model, sd, typed, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { kalmanFilter } from "../index.js";

const state = sd("state", typed());
const always = (value) => lang({ requires: [], logic: () => value });
const byTick = (values) => lang({ requires: [clock], logic: ({ clock }) => values[clock.tick] });
const STILL = { next: (same) => same, covariance: {} };
const direct = (value, variance, more) => ({ value, variance, expected: ({ x }) => x, ...more });

const filterOf = (settings) =>
  kalmanFilter({
    name: "it",
    output: state,
    initial: { mean: { x: 0 }, covariance: { x: 4 } },
    motion: always(STILL),
    measurements: always([]),
    ...settings,
  });

function after(ticks, filter, periodMs = 0) {
  const machine = model([filter], { periodMs }).start();
  while (machine.ticks < ticks) machine.tick();
  const [mean, covariance, rejected] = filter.estimates.map((dimension) => machine.get(dimension));
  return { mean, covariance, rejected };
}

const near = (value, digits = 8) => expect.closeTo(value, digits);

test("gives the precision-weighted mean of zero, one or many measurements a tick", () => {
  const measurements = byTick([[], [direct(3, 1)], [], [direct(5, 2), direct(-1, 0.5)]]);
  const precision = 1 / 4 + 1 + 1 / 2 + 2;
  expect(after(4, filterOf({ measurements }))).toEqual({
    mean: { x: near((3 + 5 / 2 - 2) / precision) },
    covariance: { x: { x: near(1 / precision) } },
    rejected: 0,
  });
});

test("settles on the solution of the Riccati equation", () => {
  const [q, r] = [0.3, 2];
  const filter = filterOf({ motion: always({ ...STILL, covariance: { x: q } }), measurements: always([direct(1, r)]) });
  expect(after(60, filter).covariance.x.x).toEqual(near((Math.sqrt(q * q + 4 * q * r) - q) / 2));
});

test.each([1, 4])("predicts a constant velocity exactly, run every %i ticks", (rate) => {
  const motion = lang({ requires: [clock], logic: ({ clock }) => clock.dtMs / 1000 }).map((dt) => ({
    next: ({ x, v }) => ({ x: x + v * dt, v }),
    covariance: () => [
      [dt ** 3 / 3, dt ** 2 / 2],
      [dt ** 2 / 2, dt],
    ],
  }));
  const initial = { mean: { x: 1, v: 2 }, covariance: { v: 5 } };
  const t = 2;
  const cross = near(5 * t + t ** 2 / 2);
  expect(after(20, every(rate, filterOf({ initial, motion })), 100)).toMatchObject({
    mean: { x: near(1 + 2 * t), v: 2 },
    covariance: { x: { x: near(5 * t ** 2 + t ** 3 / 3), v: cross }, v: { x: cross, v: near(5 + t) } },
  });
});

test("takes a measurement of several numbers with correlated noise", () => {
  const covariance = [
    [2, 1],
    [1, 2],
  ];
  const measurement = { value: { a: 8, b: 0 }, expected: ({ x, y }) => ({ b: y, a: x }), covariance };
  const initial = { mean: { x: 0, y: 0 }, covariance: { x: 1, y: 1 } };
  // The gain is the inverse of [[3, 1], [1, 3]].
  expect(after(1, filterOf({ initial, measurements: always([measurement]) }))).toMatchObject({
    mean: { x: near(3), y: near(-1) },
    covariance: { x: { x: near(5 / 8), y: near(1 / 8) } },
  });
});

describe.each([0, 5e6])("a range, %i from the origin", (far) => {
  const initial = { mean: { x: far + 3, y: 4 }, covariance: { x: 1, y: 1 } };
  const range = { value: 7, variance: 1, expected: ({ x, y }) => Math.hypot(x - far, y) };

  test.each([
    ["numerically", undefined],
    ["by its jacobian", () => [[0.6, 0.8]]],
  ])("is linearised %s", (_, jacobian) => {
    expect(after(1, filterOf({ initial, measurements: always([{ ...range, jacobian }]) }))).toMatchObject({
      mean: { x: near(far + 3.6, 6), y: near(4.8, 6) },
      covariance: { x: { x: near(1 - 0.18, 6), y: near(-0.24, 6) } },
    });
  });
});

test("uses a given jacobian of the motion", () => {
  expect(after(1, filterOf({ motion: always({ ...STILL, jacobian: () => [[3]] }) })).covariance.x.x).toBe(36);
});

test("treats angles as angles, across ±π", () => {
  const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));
  const compass = { value: { a: 0.4 - Math.PI }, expected: ({ x }) => ({ a: wrap(x) }), covariance: { a: 1 } };
  const filter = filterOf({
    angles: ["x"],
    initial: { mean: { x: Math.PI }, covariance: { x: 1 } },
    motion: always({ ...STILL, next: ({ x }) => ({ x: wrap(x) }) }),
    measurements: always([{ ...compass, angles: ["a"] }]),
  });
  expect(after(1, filter)).toMatchObject({ mean: { x: near(0.2 - Math.PI) }, covariance: { x: { x: near(0.5) } } });
});

test("rejects and counts what lies beyond the gate", () => {
  // A surprise has a deviation of 3.
  const gated = (value) => after(1, filterOf({ measurements: always([direct(value, 5, { gate: 2 })]) }));
  expect(gated(6.01)).toMatchObject({ mean: { x: 0 }, rejected: 1 });
  expect(gated(5.99)).toMatchObject({ mean: { x: near((5.99 * 4) / 9) }, rejected: 0 });
});

test("stays positive when a precise sensor meets a vague prior", () => {
  const initial = always({ mean: { x: 0 }, covariance: { x: 1e12 } });
  const { covariance } = after(2, filterOf({ initial, measurements: always([direct(1, 1e-8)]) }));
  expect(covariance.x.x / 0.5e-8).toBeCloseTo(1, 3);
});

const pair = (covariance) => ({ initial: { mean: { x: 0, y: 0 }, covariance } });

test.each([
  [{ initial: undefined }, "it's initial must be { mean, covariance }"],
  [{ initial: { mean: [0], covariance: {} } }, "it's initial mean must be an object of numbers"],
  [{ initial: { mean: { x: "0" }, covariance: {} } }, `"x" of it's initial mean must be a finite number`],
  [pair({ x: -1 }), `"x" of it's initial covariance must be a finite variance`],
  [pair({ z: 1 }), `must be one of x, y, but is "z"`],
  [pair([[1, 0]]), "must be 2 rows of 2 numbers"],
  [
    pair([
      [1, 2],
      [2, 1],
    ]),
    "each eigenvalue of it's initial covariance must be 0 or more",
  ],
  [
    pair([
      [1, 0.5],
      [0, 1],
    ]),
    "mirrored entries",
  ],
  [{ angles: ["z"] }, "each of angles must be one of x"],
  [{ motion: STILL }, "it's motion must be a dimension, a past read or a lang"],
])("refuses bad settings at once: %#", (settings, message) => {
  expect(() => filterOf(settings)).toThrow(message);
});

test.each([
  [{ motion: always({ ...STILL, next: () => ({}) }) }, `"x" of the next state must be a finite number`],
  [{ motion: always({ ...STILL, noise: {} }) }, "each key of the motion"],
  [{ measurements: always(direct(1, 1)) }, "the measurements must be an array"],
  [{ measurements: always([direct(Number.NaN, 1)]) }, "of a measurement must be a finite number, but is NaN"],
  [{ measurements: always([direct(1, 0)]) }, "a measurement's variance must be a number above 0"],
  [{ measurements: always([direct(1, 1, { jacobian: () => [1] })]) }, "jacobian must be 1 rows of 1 numbers"],
  [{ measurements: always([{ value: { a: 1 }, expected: () => ({ a: 0 }), covariance: {} }]) }, "both certain"],
])("fails the tick over a bad model: %#", (settings, message) => {
  expect(() => after(1, filterOf(settings))).toThrow(message);
});

describe("slopes that are found numerically hold", () => {
  test("under a vague prior", () => {
    const range = { value: 13, variance: 1, expected: ({ x }) => Math.hypot(x, 5) };
    const initial = { mean: { x: 10 }, covariance: { x: 1e12 } };
    const { mean } = after(1, filterOf({ initial, measurements: always([range]) }));
    expect(mean.x).toEqual(near(10 + ((13 - Math.hypot(10, 5)) * Math.hypot(10, 5)) / 10, 6));
  });

  test("for a small field that moves one far from the origin", () => {
    const initial = { mean: { north: 5e6, v: 0 }, covariance: { north: 1e-4, v: 1e-8 } };
    const motion = always({ next: ({ north, v }) => ({ north: north + 0.01 * v, v }), covariance: {} });
    expect(after(100, filterOf({ initial, motion })).covariance.north.v / 1e-8).toEqual(near(1, 1));
  });
});

test("judges a covariance alike in any units", () => {
  const unit = fc.integer({ min: -40, max: 40 }).map((power) => 10 ** power);
  const cases = [
    [true, [1, 0.5, 0.5, 1]],
    [true, [1, -1, -1, 1]],
    [true, [1, 0, 0, 0]],
    [false, [1, 0, 0, -1]],
    [false, [1, 1.001, 1.001, 1]],
    [false, [1, 0.5, 0.4, 1]],
    [false, [1, 0.1, 0.1, 0]],
  ];
  const property = fc.property(unit, unit, fc.constantFrom(...cases), (x, y, [valid, [a, b, c, d]]) => {
    const make = () =>
      filterOf(
        pair([
          [a * x * x, b * x * y],
          [c * y * x, d * y * y],
        ]),
      );
    if (valid) make();
    else expect(make).toThrow("Invalid_value");
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  [{ motion: always({ ...STILL, next: ({ x }) => ({ x: 1e200 * x }) }) }, `the covariance of "x" after the motion`],
  [
    { measurements: always([direct(1e308, 1e-9, { expected: ({ x }) => x / 100 })]) },
    `the mean of "x" after a measurement`,
  ],
  [{ measurements: always([direct(null, 1)]) }, "the value of a measurement"],
  [
    { measurements: always([{ value: undefined, expected: () => ({}), covariance: {} }]) },
    "the value of a measurement",
  ],
])("stores nothing that is not finite: %#", (settings, what) => {
  expect(() => after(1, filterOf(settings))).toThrow(`${what} must be a finite number`);
});

describe.each([1e4, 1e8, 1e11, 1e16, 1e20])("under a prior variance of %d", (vague) => {
  const initial = { mean: { x: 0, y: 0 }, covariance: { x: vague, y: vague } };
  const taking = (...measurements) => after(1, filterOf({ initial, measurements: always(measurements) }));
  const both = { value: { a: 1, b: 1.004 }, expected: ({ x }) => ({ a: x, b: x }), covariance: { a: 1e-6, b: 3e-6 } };

  test("two sensors in one measurement are weighed", () => {
    const { mean, covariance } = taking(both);
    expect([mean.x, covariance.x.x * 1e6, covariance.y.y / vague]).toEqual([near(1.001), near(0.75), near(1)]);
  });

  test("so are two with correlated noise", () => {
    const { mean, covariance } = taking({
      ...both,
      covariance: [
        [2e-6, 1e-6],
        [1e-6, 4e-6],
      ],
    });
    expect([mean.x, covariance.x.x * 1e6]).toEqual([near(1.001), near(1.75)]);
  });

  test("so are two measurements of a sum", () => {
    const sum = (value) => direct(value, 1e-6, { expected: ({ x, y }) => x + y, jacobian: () => [[1, 1]] });
    const { mean } = taking(sum(1), sum(1.002));
    expect(mean.x + mean.y).toEqual(near(1.001));
  });

  test("a gate sees that they disagree", () => {
    // They are two deviations apart.
    expect([1.9, 2.1].map((gate) => taking({ ...both, gate }).rejected)).toEqual([1, 0]);
  });

  test("two that are both certain are refused", () => {
    expect(() => taking({ ...both, covariance: {} })).toThrow("both certain");
  });
});

test("a reset ends a gate's lock-out", () => {
  const measurements = byTick([0, 9, 9, 9].map((value) => [direct(value, 1e-4, { gate: 5 })]));
  const reset = sd("it/rejected", Number).past(1, V(0));
  const stuck = lang({ requires: [reset.as("rejected")], logic: ({ rejected }) => rejected > 0 });
  expect(after(4, filterOf({ measurements }))).toMatchObject({ mean: { x: 0 }, rejected: 1 });
  expect(after(4, filterOf({ measurements, reset: stuck }))).toMatchObject({ mean: { x: near(9, 3) }, rejected: 0 });
});
