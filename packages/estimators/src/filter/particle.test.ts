import fc from "fast-check";
import { clock, lang, model, restore, sd, snapshot, typed } from "sd-logic";
import { expect, test } from "vitest";
import { particleFilter } from "../index.js";
import { emptyColumns, resample } from "./cloud.js";
import { plainRows, rowsOf } from "./particle-rows.js";

const state = sd("state", typed());
const always = (value) => lang({ requires: [], logic: () => value });
const byTick = (values) => lang({ requires: [clock], logic: ({ clock }) => values[clock.tick] });
const sensed =
  (value, variance) =>
  ({ x }) =>
    -((x - value) ** 2) / (2 * variance);

const filterOf = (settings) =>
  particleFilter({
    name: "it",
    output: state,
    count: 20_000,
    initial: (random) => ({ x: random.normal(0, 2) }),
    motion: always((same) => same),
    logLikelihood: always(undefined),
    ...settings,
  });

/** A filter whose particles start at the given values. */
function placed(values, settings) {
  let i = 0;
  return filterOf({ count: values.length, initial: () => ({ x: values[i++] }), ...settings });
}

function after(ticks, filter) {
  const machine = model([filter]).start({ seed: 1 });
  while (machine.ticks < ticks) machine.tick();
  const [mean, { values, logWeights }, effective] = filter.estimates.map((dimension) => machine.get(dimension));
  const weights = Array.from(logWeights, Math.exp);
  const covariance = (a, b) =>
    weights.reduce((sum, weight, i) => sum + weight * (values[a][i] - mean[a]) * (values[b][i] - mean[b]), 0);
  return { mean, values, weights, effective, covariance };
}

test.each([0, 0.9])("agrees with the exact posterior of a Gaussian random walk, with jitter %d", (jitter) => {
  const readings = [1, undefined, 2.5, 3, 2];
  let [mean, variance] = [0, 4];
  for (const reading of readings) {
    variance += 0.25;
    if (reading === undefined) continue;
    const gain = variance / (variance + 0.5);
    [mean, variance] = [mean + gain * (reading - mean), variance * (1 - gain)];
  }
  const motion = always(({ x }, random) => ({ x: random.normal(x, 0.5) }));
  const logLikelihood = byTick(readings.map((reading) => reading && sensed(reading, 0.5)));
  const found = after(5, filterOf({ motion, logLikelihood, jitter }));
  expect(Math.abs(found.mean.x - mean)).toBeLessThan(0.02);
  expect(Math.abs(found.covariance("x", "x") - variance)).toBeLessThan(0.015);
});

test("multiplies weights that would underflow", () => {
  const logLikelihood = always(({ x }) => -1e5 + Math.log(x));
  const { mean, weights, effective } = after(2, placed([1, 2], { logLikelihood }));
  expect([...weights, mean.x, effective]).toEqual([0.2, 0.8, 1.8, 1 / 0.68].map((value) => expect.closeTo(value, 8)));
});

test("survives a measurement that no particle can explain, and still moves", () => {
  const logLikelihood = byTick([({ x }) => Math.log(x), () => -Infinity, undefined]);
  const run = (ticks) => after(ticks, placed([0, 2], { logLikelihood, motion: always(({ x }) => ({ x: x + 1 })) }));
  expect(run(2)).toMatchObject({ mean: { x: expect.closeTo(3.5, 10) }, effective: 0 });
  expect(run(3)).toMatchObject({ mean: { x: expect.closeTo(4.5, 10) }, effective: expect.closeTo(1.6, 10) });
});

test("averages angles on the circle", () => {
  const { mean } = after(1, placed([Math.PI - 0.1, 0.3 - Math.PI], { angles: ["x"] }));
  expect(mean.x).toBeCloseTo(0.1 - Math.PI, 10);
});

test("resamples only when too few particles count", () => {
  const logLikelihood = always(({ x }) => (x > 2 ? 0 : -Infinity));
  const run = (resampleBelow) => after(1, placed([1, 2, 3, 4], { logLikelihood, resampleBelow }));
  expect([...run(0.4).values.x]).toEqual([1, 2, 3, 4]);
  expect([...run(0.6).values.x]).toEqual([3, 3, 4, 4]);
  expect(run(0.6).weights).toEqual([0.25, 0.25, 0.25, 0.25]);
});

test("systematic resampling gives each particle its share to within one, and the impossible none", () => {
  const shares = fc.array(fc.nat(5), { minLength: 1 }).filter((list) => list.some(Boolean));
  const property = fc.property(
    shares,
    fc.double({ min: 0, max: 1, maxExcluded: true, noNaN: true }),
    (list, offset) => {
      const total = list.reduce((a, b) => a + b);
      const weights = Float64Array.from(list, (share) => share / total);
      const [picks] = resample([weights.map((_, i) => i)], weights, offset, list.length);
      for (const [i, weight] of weights.entries()) {
        const copies = picks.filter((pick) => pick === i).length;
        expect(Math.abs(copies - weight * list.length)).toBeLessThanOrEqual(weight === 0 ? 0 : 1 + 1e-9);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("jitter parts the copies and keeps the cloud's shape, in any units and across ±π", () => {
  function initial(random) {
    const x = random.normal(0, 2);
    return { x, tiny: 1e-12 * (x + random.normal()), fixed: 7, angle: random.normal(Math.PI, 0.1) };
  }
  const settings = { initial, angles: ["angle"], logLikelihood: always(sensed(0, 4)), resampleBelow: 1, jitter: 0.8 };
  const { values, covariance } = after(1, filterOf(settings));
  expect(new Set(values.x).size).toBe(20_000);
  expect(covariance("x", "x") / 2).toBeCloseTo(1, 1);
  expect(covariance("x", "tiny") / 2e-12).toBeCloseTo(1, 1);
  expect(covariance("tiny", "tiny") / 3e-24).toBeCloseTo(1, 1);
  expect(covariance("fixed", "fixed")).toBeCloseTo(0, 15);
  expect(Math.min(...values.angle.map(Math.abs))).toBeGreaterThan(Math.PI - 0.6);
});

test("a motion may change its argument, or give the fields in another order", () => {
  const initial = () => ({ x: 1, y: 10 });
  const moved = (move) => after(2, filterOf({ count: 4, initial, motion: always(move) })).mean;
  expect(moved((particle) => Object.assign(particle, { x: particle.x + 1 }))).toEqual({ x: 3, y: 10 });
  expect(moved(({ x, y }) => ({ y, x: x + 1 }))).toEqual({ x: 3, y: 10 });
});

test.each([2, 8])("a cloud of 4 that is restored into a filter of %i takes that count", (count) => {
  const machine = model([placed([1, 1, 5, 5])]).start();
  machine.tick();
  const filter = filterOf({ count });
  const resumed = restore(model([filter]), snapshot(machine));
  resumed.tick();
  expect([...resumed.get(filter.estimates[1]).values.x]).toEqual([1, 5].flatMap((x) => Array(count / 2).fill(x)));
});

test.each([rowsOf, plainRows])("any name is just a field, with generated code or without (%#)", (make) => {
  const particle = { 0: 1, '"];throw 1;//': 2, "a\nb": 3, constructor: 4 };
  const rows = make(Object.keys(particle));
  const columns = emptyColumns(4, 2);
  rows.write(columns, 1, particle);
  expect(rows.read(columns, 1)).toEqual(particle);
  expect(() => rows.write(columns, 0, { ...particle, constructor: "4" })).toThrow('"constructor" of a moved particle');
});

test.each([
  [{ count: 0 }, "it's count"],
  [{ jitter: 2 }, "it's jitter"],
  [{ resampleBelow: Number.NaN }, "it's resampleBelow"],
  [{ initial: { x: 0 } }, "it's initial"],
  [{ angles: "x" }, "it's angles"],
  [{ motion: (same) => same }, "it's motion"],
])("refuses %o", (settings, what) => {
  expect(() => filterOf(settings)).toThrow(`Invalid_argument: ${what} must be`);
});

test.each([
  [{ logLikelihood: always(() => Number.NaN) }, "a log likelihood must be a finite number or -Infinity, but is NaN"],
  [{ logLikelihood: always(() => Infinity) }, "but is Infinity"],
  [{ logLikelihood: always(0) }, "the result of logLikelihood must be a function"],
  [{ motion: always(() => undefined) }, `"x" of a moved particle must be a finite number`],
  [{ motion: always(() => ({ x: Number.NaN })) }, `"x" of a moved particle must be a finite number`],
  [{ angles: ["z"] }, "each of angles must be one of x"],
])("fails the tick over a bad model: %#", (settings, message) => {
  expect(() => after(1, filterOf({ count: 3, ...settings }))).toThrow(message);
});

test("a reset draws the particles again", () => {
  const settings = { count: 3, initial: () => ({ x: 0 }), motion: always(({ x }) => ({ x: x + 1 })) };
  expect(after(4, filterOf({ ...settings, reset: byTick([false, false, true, false]) })).mean.x).toBeCloseTo(2);
});

test("its count follows a source, and a bad value fails that tick", () => {
  const filter = filterOf({ count: byTick([5, 8, 0.5]), jitter: always(0.1), resampleBelow: always(1) });
  expect(after(2, filter).values.x).toHaveLength(8);
  expect(() => after(3, filter)).toThrow("on tick 2: Invalid_value: it's count must be a whole number");
});
