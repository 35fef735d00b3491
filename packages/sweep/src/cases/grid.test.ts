import { expect, test } from "vitest";
import { Grid } from "./grid.js";
import { seedSources } from "./sources.js";

function casesOf(seeds, options) {
  const grid = new Grid(seedSources(seeds), options);
  return Array.from({ length: grid.total }, (_, index) => grid.caseAt(index));
}

test("the first parameter changes slowest, and the seed quickest", () => {
  const expected = [1, 2].flatMap((a) =>
    ["p", "q", "r"].flatMap((b) => [9, -1, 0, 0.5].map((seed) => [seed, a, b, true])),
  );
  expect(casesOf([9, { from: -1, to: 0 }, 0.5], { params: { a: [1, 2], b: ["p", "q", "r"], c: true } })).toEqual(
    expected,
  );
});

const SPANS = { a: { from: 0, to: 1 }, b: { from: 10, to: 11 } };

test.each([0, 1, 2])("the samples of seed %i fill their space", (sampleSeed) => {
  const points = casesOf([0], { params: SPANS, samples: 72, sampleSeed });
  // As many random points would leave over a third of these cells empty.
  expect(new Set(points.map(([, a, b]) => `${Math.floor(a * 8)} ${Math.floor((b - 10) * 9)}`)).size).toBe(72);
});

test("more samples keep the earlier ones, and another seed does not", () => {
  const few = casesOf([0], { params: SPANS, samples: 5 });
  expect(casesOf([0], { params: SPANS, samples: 9 }).slice(0, 5)).toEqual(few);
  expect(casesOf([0], { params: SPANS, samples: 5, sampleSeed: 1 })).not.toContainEqual(few[0]);
});

test("each value of a list meets the same samples", () => {
  const cases = casesOf([0], { params: { a: SPANS.a, b: [1, 2] }, samples: 3 });
  expect(cases.map(([, , b]) => b)).toEqual([1, 1, 1, 2, 2, 2]);
  expect(cases.slice(3).map(([, a]) => a)).toEqual(cases.slice(0, 3).map(([, a]) => a));
});

test("rounding keeps the samples of a narrow span apart", () => {
  const points = casesOf([0], { params: { a: { from: 1e6, to: 1e6 + 1e-3 } }, samples: 100 });
  expect(new Set(points.map(([, a]) => a)).size).toBe(100);
});

test.each([
  [{ from: 1, to: 1e15 }, {}, "the limit is 10,000,000"],
  [{ from: 1, to: 1e4 }, { params: SPANS, samples: 1e4 }, "100,000,000 cases"],
  [{ from: 2, to: 1 }, {}, "the lesser first"],
  [[], {}, "1 or more"],
  [[0], { params: SPANS }, "`samples`"],
  [[0], { samples: 3 }, "needs a parameter with a span"],
  [[0], { params: { a: [] } }, "1 or more"],
  [[0], { params: { a: [Number.NaN] } }, "a finite number"],
])("refuses %j with %j", (seeds, options, message) => {
  expect(() => new Grid(seedSources(seeds), options)).toThrow(message);
});
