import fc from "fast-check";
import { choose, clock, every, input, lang, model, node, SdError, sd, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { debounce, lowPass, movingAverage, pid, slewLimit } from "../index.js";

const u = sd("u", Number);
const y = sd("y", Number);
const pressed = sd("pressed", Boolean);
const steady = sd("steady", Boolean);

/** The estimator's output on each tick, as `into` takes each of `values`. */
function respond(estimator, values, periodMs = 10, into = u) {
  const feed = input({
    name: "feed",
    requires: [clock],
    estimates: [into.as("value")],
    read: ({ clock }) => ({ value: values[clock.tick] }),
  });
  const machine = model([feed, estimator], { periodMs }).start();
  return values.map(() => {
    machine.tick();
    return machine.get(estimator.estimates[0]);
  });
}

const series = (length, value) => Array.from({ length }, (_, i) => value(i));
const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));
const io = { name: "it", input: u, output: y };

describe("lowPass", () => {
  const filter = lowPass({ ...io, timeConstantMs: 50, initial: 0 });
  const step = (ms) => 1 - Math.exp(-ms / 50);

  test.each([1, 10, 500])("follows 1 - exp(-t/τ) at a period of %i ms", (period) => {
    expect(respond(filter, Array(20).fill(1), period)).toEqual(near(series(20, (i) => step((i + 1) * period))));
  });

  test("keeps its time constant under every", () => {
    const expected = series(9, (i) => step((Math.floor(i / 3) + 1) * 30));
    expect(respond(every(3, filter), Array(9).fill(1))).toEqual(near(expected));
  });

  test("passes 1/√2 of a sine at its corner frequency", () => {
    const settled = respond(
      filter,
      series(4000, (i) => Math.sin(i / 250)),
      0.2,
    ).slice(2400);
    expect(Math.max(...settled)).toBeCloseTo(Math.SQRT1_2, 3);
  });

  test("starts at the first input, and passes all through with no time constant", () => {
    expect(respond(lowPass({ ...io, timeConstantMs: 50 }), [7, 7])).toEqual([7, 7]);
    expect(respond(lowPass({ ...io, timeConstantMs: 0 }), [1e20, 0.1])).toEqual([1e20, 0.1]);
  });
});

describe("movingAverage", () => {
  test("is the mean of the last samples, or of all so far", () => {
    const property = fc.property(fc.integer({ min: 1, max: 6 }), fc.array(fc.integer()), (window, values) => {
      const means = values.map((_, i) => {
        const last = values.slice(Math.max(0, i + 1 - window), i + 1);
        return last.reduce((a, b) => a + b) / last.length;
      });
      expect(respond(movingAverage({ ...io, window }), values, 0)).toEqual(means);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("forgets a spike entirely", () => {
    expect(respond(movingAverage({ ...io, window: 2 }), [1e30, 1, 2, 3]).slice(2)).toEqual([1.5, 2.5]);
  });

  test("counts only its own samples under every", () => {
    expect(respond(every(2, movingAverage({ ...io, window: 2 })), [2, 99, 4, 99, 8])).toEqual([2, 2, 3, 3, 6]);
  });
});

describe("slewLimit", () => {
  test("ramps from 0 at its rates and stops on the input", () => {
    const limit = slewLimit({ ...io, perSecond: 100, fallPerSecond: 200 });
    expect(respond(limit, [2.5, 2.5, 2.5, 2.5, -2, -2, -2])).toEqual([1, 2, 2.5, 2.5, 0.5, -1.5, -2]);
  });

  test("keeps its rate under every", () => {
    const limit = every(2, slewLimit({ ...io, perSecond: 100, initial: 10 }));
    expect(respond(limit, [0, 0, 0, 0, 0])).toEqual([8, 8, 6, 6, 4]);
  });
});

describe("debounce", () => {
  const button = (settings) => debounce({ name: "it", input: pressed, output: steady, ...settings });
  const run = (estimator, bits, period = 10) =>
    respond(
      estimator,
      [...bits].map((bit) => bit === "1"),
      period,
      pressed,
    )
      .map(Number)
      .join("");

  test("takes a value once it has lasted, in both directions", () => {
    expect(run(button({ holdMs: 20 }), "0110111100100001")).toBe("0000001111111000");
    expect(run(button({ holdMs: 20, initial: true }), "0000")).toBe("1100");
    expect(run(button({ holdMs: 0 }), "0101")).toBe("0101");
  });

  test("rounds a part of a period up, but not a rounding error", () => {
    expect(run(button({ holdMs: 21 }), "11111")).toBe("00011");
    expect(run(button({ holdMs: 2.1 }), "11111", 0.7)).toBe("00011");
  });

  test("keeps its time under every", () => {
    expect(run(every(2, button({ holdMs: 40 })), "111111")).toBe("000011");
  });
});

describe("pid", () => {
  const control = (settings) => pid({ name: "it", setpoint: 0, measured: u, output: y, kp: 0, ...settings });

  test("sums its three terms and the feedforward", () => {
    // The measurement is -t, so the error is t, its integral a sum of rectangles, and its slope 1.
    const times = series(5, (i) => i / 10);
    const expected = times.map((t, i) => 2 * t + (3 * t * (t + 0.1)) / 2 + (i > 0 ? 5 : 0) + 7);
    const controller = control({ kp: 2, ki: 3, kd: 5, feedforward: 7 });
    expect(
      respond(
        controller,
        times.map((t) => -t),
        100,
      ),
    ).toEqual(near(expected));
  });

  test("integrates the same under every", () => {
    const last = (estimator) => respond(estimator, Array(100).fill(-1)).at(-1);
    expect([last(control({ ki: 2 })), last(every(5, control({ ki: 2 })))]).toEqual(near([2, 2]));
  });

  test("gives no kick when the setpoint steps", () => {
    const measured = u.past(9, V(0));
    expect(respond(control({ setpoint: u, measured, kp: 1, kd: 9 }), [0, 4, 4])).toEqual([0, 4, 4]);
  });

  test("smooths the derivative", () => {
    const outputs = respond(
      control({ kd: 1, derivativeMs: 30 }),
      series(6, (i) => -i / 100),
    );
    expect(outputs).toEqual(near(series(6, (i) => 1 - Math.exp(-i / 3))));
  });

  test.each([1, -1])("leaves a limit as soon as the error turns, with gains of sign %i", (sign) => {
    const controller = control({ kp: sign * 0.5, ki: sign * 10, min: -1, max: 1 });
    const outputs = respond(controller, [...Array(500).fill(-1), 0.1]);
    // The integral stopped at 0.5, where the output met its limit.
    expect(outputs.slice(-2)).toEqual(near([sign, sign * (0.5 - 0.05 - 0.01)]));
  });

  test("keeps its integral through a spike that saturates it", () => {
    expect(respond(control({ kp: 1, ki: 100, min: -9, max: 9 }), [-2, -100, 0])).toEqual([4, 9, 2]);
  });

  test("clears its integral while reset", () => {
    const reset = lang({ requires: [clock], logic: ({ clock }) => clock.tick === 2 });
    expect(respond(control({ ki: 100, reset }), [-1, -1, -1, -1])).toEqual([1, 2, 0, 1]);
  });

  test("closes a loop as the continuous system does", () => {
    // With x' = y and a critically damped PI controller, the step response is 1 + (t - 1) exp(-t).
    const plant = node({
      name: "plant",
      requires: [u.past(1, V(0)), y, clock],
      estimates: [u],
      logic: ({ u, y, clock }) => ({ u: u + (y * clock.dtMs) / 1000 }),
    });
    const controller = control({ setpoint: 1, measured: u.past(1, V(0)), kp: 2, ki: 1 });
    const machine = model([controller, plant], { periodMs: 1 }).start();
    for (const t of [0.5, 1, 2, 5]) {
      while (machine.ticks < t * 1000) machine.tick();
      expect(machine.get(u)).toBeCloseTo(1 + (t - 1) * Math.exp(-t), 2);
    }
  });

  test("needs no period while it is only proportional", () => {
    expect(respond(control({ kp: 2 }), [1, 2], 0)).toEqual([-2, -4]);
  });
});

describe("an angle", () => {
  test("is smoothed and limited the short way round, within its range", () => {
    const half = { timeConstantMs: 10 / Math.LN2, wrap: [0, 360] };
    expect(respond(lowPass({ ...io, ...half }), [350, 30, -50, 720])).toEqual(near([350, 10, 340, 350]));
    const limit = slewLimit({ ...io, perSecond: 1000, initial: 165, wrap: [-180, 180] });
    expect(respond(limit, [-170.1, -170.1, -170.1, 170, 180])).toEqual(near([175, -175, -170.1, 179.9, -180]));
  });

  test("gives the same outputs whichever turn the inputs are on", () => {
    const angles = fc.array(fc.tuple(fc.integer({ min: -80, max: 80 }), fc.integer({ min: -3, max: 3 })));
    const filters = [
      (more) => lowPass({ ...io, timeConstantMs: 30, ...more }),
      (more) => slewLimit({ ...io, perSecond: 900, ...more }),
    ];
    const property = fc.property(angles, fc.constantFrom(...filters), (pairs, filter) => {
      const straight = respond(
        filter(),
        pairs.map(([angle]) => angle),
      );
      const turned = respond(
        filter({ wrap: [-180, 180] }),
        pairs.map(([angle, turns]) => angle + 360 * turns),
      );
      expect(turned).toEqual(near(straight));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

const listed = (...values) => lang({ requires: [clock], logic: ({ clock }) => values[clock.tick] });

test("settings follow their sources", () => {
  const smooth = lowPass({ ...io, timeConstantMs: listed(Number.MAX_VALUE, 0), initial: listed(3, Number.NaN) });
  expect(respond(smooth, [1, 1])).toEqual([3, 1]);
  expect(respond(slewLimit({ ...io, perSecond: listed(100, 300, 200), initial: u }), [1, 9, 0])).toEqual([1, 4, 2]);
  expect(respond(movingAverage({ ...io, window: listed(1, 1, 3, 2) }), [1, 2, 6, 8])).toEqual([1, 2, 3, 7]);
  const button = debounce({ name: "it", input: pressed, output: steady, holdMs: listed(99, 99, 20) });
  expect(respond(button, [true, true, true], 10, pressed)).toEqual([false, false, true]);
});

const GOOD = {
  lowPass: [lowPass, { ...io, timeConstantMs: 5 }],
  slewLimit: [slewLimit, { ...io, perSecond: 1 }],
  movingAverage: [movingAverage, { ...io, window: 2 }],
  debounce: [debounce, { name: "it", input: pressed, output: steady, holdMs: 5 }],
  pid: [pid, { name: "it", setpoint: 0, measured: u, output: y, kp: 1, ki: 1 }],
};
const make = (kind, changes) => GOOD[kind][0]({ ...GOOD[kind][1], ...changes });

test.each([
  ["lowPass", { timeConstantMs: -1 }, "it's timeConstantMs"],
  ["lowPass", { timeConstantMs: undefined }, "it's timeConstantMs"],
  ["lowPass", { initial: Number.NaN }, "it's initial"],
  ["lowPass", { input: 3 }, "it's input"],
  ["lowPass", { output: y.past(1, V(0)) }, "it's output"],
  ["lowPass", { tau: 1 }, "each key of the argument of lowPass"],
  ["lowPass", { name: "" }, "the name given to lowPass"],
  ["slewLimit", { perSecond: 0 }, "it's perSecond"],
  ["slewLimit", { fallPerSecond: -1 }, "it's fallPerSecond"],
  ["movingAverage", { window: 0 }, "it's window"],
  ["movingAverage", { window: 2.5 }, "it's window"],
  ["debounce", { holdMs: Infinity }, "it's holdMs"],
  ["debounce", { initial: 0 }, "it's initial"],
  ["pid", { kp: undefined }, "it's kp"],
  ["pid", { kd: Number.NaN }, "it's kd"],
  ["pid", { min: 1, max: 0 }, "it's max"],
  ["pid", { min: Number.NaN }, "it's min"],
  ["pid", { setpoint: "1" }, "it's setpoint"],
  ["pid", { setpoint: undefined }, "it's setpoint"],
  ["pid", { wrap: [1, 1] }, "it's wrap"],
  ["lowPass", { wrap: true }, "it's wrap"],
  ["movingAverage", { window: u, maxWindow: 0 }, "it's maxWindow"],
  ["pid", { reset: 1 }, "it's reset"],
])("%s refuses %o", (kind, changes, what) => {
  expect(() => make(kind, changes)).toThrow(SdError);
  expect(() => make(kind, changes)).toThrow(`Invalid_argument: ${what} must be`);
});

test.each(["lowPass", "slewLimit", "debounce", "pid"])("%s refuses a period of 0", (kind) => {
  const [value, into] = kind === "debounce" ? [true, pressed] : [1, u];
  expect(() => respond(make(kind), [value], 0, into)).toThrow("it works in time, but the period is 0");
});

test.each(["lowPass", "slewLimit", "movingAverage", "pid"])("%s fails the tick rather than store NaN", (kind) => {
  expect(() => respond(make(kind), [1, Number.NaN])).toThrow(/it threw on tick 1: .* a finite number, but is NaN/);
});

test.each([lowPass({ ...io, timeConstantMs: 5 }), slewLimit({ ...io, perSecond: 1 })])(
  "a NaN that another mode left in the output fails the tick (%#)",
  (filter) => {
    const spoil = node({ name: "spoil", requires: [], estimates: [y], logic: () => ({ y: Number.NaN }) });
    const by = lang({ requires: [u], logic: ({ u }) => u > 0 });
    const either = choose({ name: "either", by, cases: { false: spoil, true: filter } });
    expect(() => respond(either, [0, 1])).toThrow("the last output must be a finite number");
  },
);

test("a PID whose terms overflow fails the tick", () => {
  const controller = pid({ name: "it", setpoint: 1e308, measured: u, output: y, kp: 10 });
  expect(() => respond(controller, [0])).toThrow("must be a finite number, but is Infinity");
});

test.each([
  ["pid", "kp", Number.NaN],
  ["pid", "ki", "1"],
  ["pid", "kd", Infinity],
  ["pid", "derivativeMs", -1],
  ["pid", "min", Number.NaN],
  ["pid", "max", -2, { min: -1 }],
  ["lowPass", "timeConstantMs", -1],
  ["slewLimit", "perSecond", 0],
  ["slewLimit", "fallPerSecond", undefined],
  ["movingAverage", "window", 6, { maxWindow: 5 }],
  ["debounce", "holdMs", -1],
])("%s fails the tick on which its %s is %s", (kind, key, bad, more) => {
  const [value, into] = kind === "debounce" ? [true, pressed] : [1, u];
  const estimator = make(kind, { ...more, [key]: listed(1, bad) });
  expect(() => respond(estimator, [value, value], 10, into)).toThrow(`on tick 1: Invalid_value: it's ${key} must be`);
});
