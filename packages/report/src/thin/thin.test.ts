import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "./budget.js";
import { ExactTicks } from "./exact-ticks.js";
import { Samples } from "./samples.js";
import { Trace } from "./trace.js";

const SEEDED = { seed: 6, numRuns: 60 };

const level = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -50, max: 50 }) },
  { weight: 1, arbitrary: fc.constantFrom(Number.NaN, Infinity, -Infinity, null) },
);
/** Runs of equal values, so that there are flat parts. */
const signal = fc
  .array(fc.tuple(level, fc.constantFrom(1, 1, 1, 2, 9)), { minLength: 300, maxLength: 900 })
  .map((runs) => [0, ...runs.flatMap(([value, length]) => Array(length).fill(value)), 0]);

function traced(levels, first, { room = 150, labelled = false, exact = new ExactTicks() } = {}) {
  const budget = new Budget(room, room);
  const trace = budget.join(new Trace(exact, labelled));
  for (const [i, value] of levels.entries()) {
    if (value !== null) trace.add(first + i, value);
    budget.enforce();
  }
  trace.settle();
  return trace;
}

/** What the trace shows for each tick, were each point held until the next. */
const held = ({ ticks, levels }, tick) => levels[ticks.findLastIndex((each) => each <= tick)];

function stretches(trace, levels, first) {
  const found = new Map();
  for (const [i, value] of levels.entries()) {
    const key = Math.floor((first + i) / trace.stride);
    if (!found.has(key)) found.set(key, { real: [], shown: [] });
    found.get(key).real.push(value);
    found.get(key).shown.push(held(trace, first + i));
  }
  return [...found.values()];
}

test("a trace within its budget is exact", () => {
  fc.assert(
    fc.property(signal, fc.nat(99), (levels, first) => {
      const trace = traced(levels, first, { room: 1e6 });
      expect(levels.map((_, i) => held(trace, first + i))).toEqual(levels);
    }),
    SEEDED,
  );
});

test("a thinned trace keeps each stretch's extremes and odd values, and invents no point", () => {
  fc.assert(
    fc.property(signal, fc.nat(99), (levels, first) => {
      const trace = traced(levels, first);
      expect(trace.stride).toBeGreaterThan(1);
      expect(trace.ticks.map((tick) => levels[tick - first])).toEqual(trace.levels);
      const essentials = (values) => {
        const finite = values.filter(Number.isFinite);
        return [Math.min(...finite), Math.max(...finite), new Set(values.filter((v) => !Number.isFinite(v)))];
      };
      const all = stretches(trace, levels, first);
      expect(all.map(({ shown }) => essentials(shown))).toEqual(all.map(({ real }) => essentials(real)));
    }),
    SEEDED,
  );
});

test("a state that lasts one tick survives, though it is neither lowest nor highest", () => {
  const levels = Array.from({ length: 5000 }, (_, tick) => (tick === 3333 ? 1 : (tick % 2) * 2));
  const trace = traced(levels, 0, { labelled: true });
  expect(trace.stride).toBeGreaterThan(1);
  expect(trace.ticks.filter((_, i) => trace.levels[i] === 1)).toEqual([3333]);
});

test("exact ticks are never thinned", () => {
  const levels = Array.from({ length: 5000 }, (_, tick) => Math.sin(tick));
  const trace = traced(levels, 0, { exact: new ExactTicks([[1001, 1010]]) });
  expect(trace.ticks).toEqual(expect.arrayContaining([1001, 1002, 1005, 1009, 1010]));
});

test("samples give the true value at each tick that they claim", () => {
  fc.assert(
    fc.property(signal, fc.nat(99), fc.nat(290), (levels, first, middle) => {
      const last = first + levels.length - 1;
      const exact = new ExactTicks([first, first + middle, last].map((tick) => [tick - 3, tick + 3]));
      const budget = new Budget(1000, 1000);
      const samples = budget.join(new Samples(exact, 1));
      for (const [i, value] of levels.entries()) {
        if (samples.wants(first + i)) samples.add(first + i, { texts: [String(value)], differs: false });
        budget.enforce();
      }
      expect(samples.stride).toBeGreaterThan(1);
      const kept = [...levels.keys()].map((i) => exact.previous(first + i, samples.stride));
      const { ticks, texts } = samples.columns;
      const shown = kept.map((at) => held({ ticks, levels: texts[0] }, at));
      expect(shown).toEqual(kept.map((at) => String(levels[at - first])));
    }),
    SEEDED,
  );
});

test("a dimension with many lines is thinned before one with few", () => {
  const page = new Budget(12_000);
  const [wide, narrow] = [30, 1].map((lines) => {
    const own = page.join(new Budget(Infinity));
    return Array.from({ length: lines }, () => own.join(new Trace(new ExactTicks(), false)));
  });
  for (let tick = 0; tick < 2000; tick++) {
    for (const trace of [...wide, ...narrow]) trace.add(tick, Math.sin(tick));
    page.enforce();
  }
  expect([wide[0].stride > 1, narrow[0].stride, page.size <= 12_000]).toEqual([true, 1, true]);
});

test("a budget bounds a long run, and thins the noisy trace rather than the quiet one", () => {
  const budget = new Budget(2000, 2000);
  const [noisy, quiet] = [0, 1].map(() => budget.join(new Trace(new ExactTicks(), false)));
  let most = 0;
  for (let tick = 0; tick < 300_000; tick++) {
    noisy.add(tick, Math.sin(tick));
    quiet.add(tick, Math.floor(tick / 5000));
    budget.enforce();
    most = Math.max(most, noisy.size + quiet.size);
  }
  expect(most).toBeLessThanOrEqual(2000);
  expect(quiet.stride).toBe(1);
});
