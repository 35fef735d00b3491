// What the guide promises of a PID: its limits, its changes of gain, and how it takes over.
import fc from "fast-check";
import { clock, lang, model, node, random, sd } from "sd-logic";
import { describe, expect, test } from "vitest";
import { pid } from "../index.js";

const y = sd("y", Number);
const over = (value) => lang({ requires: [clock], logic: ({ clock }) => value(clock.tick) });
const listed = (values) => over((tick) => values[tick]);
const near = (value) => expect.closeTo(value, 9);

function trace(ticks, settings, before = [], seed = 1) {
  const control = pid({ name: "it", setpoint: 0, measured: over(() => 0), output: y, kp: 0, ...settings });
  const machine = model([...before, control], { periodMs: 10 }).start({ seed });
  const [outputs, states] = [[], []];
  while (machine.ticks < ticks) {
    machine.tick();
    outputs.push(machine.get(y));
    states.push(machine.get(control.estimates[1]));
  }
  return { outputs, states };
}

const tenths = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((value) => value / 10);
const history = fc.array(fc.record({ error: tenths(-9, 9), feedforward: tenths(-20, 20) }), { maxLength: 40 });

describe("at a limit", () => {
  test("it never stays while the error points away, whatever the range and the feedforward", () => {
    let met = 0;
    const settings = fc.record({ kp: tenths(0, 3), ki: tenths(0.1, 90), min: tenths(-30, 30), width: tenths(0.1, 30) });
    const property = fc.property(settings, history, fc.constantFrom(1, -1), ({ kp, ki, min, width }, ticks, sign) => {
      const max = min + width;
      const { outputs } = trace(ticks.length, {
        ...{ kp: sign * kp, ki: sign * ki, min, max },
        setpoint: over((tick) => sign * ticks[tick].error),
        feedforward: over((tick) => ticks[tick].feedforward),
      });
      for (const [tick, { error }] of ticks.entries()) {
        if (error < 0) expect(outputs[tick]).toBeLessThan(max);
        if (error > 0) expect(outputs[tick]).toBeGreaterThan(min);
        if (outputs[tick - 1] === max && error < 0) met++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(met).toBeGreaterThan(50);
  });

  test.each([1, -1])("noise in the derivative does not wind up the integral, towards %i", (way) => {
    const x = sd("x", Number);
    const jammed = node({
      name: "jammed",
      requires: [random],
      estimates: [x],
      logic: ({ random }) => ({ x: random.normal(0, 0.05) }),
    });
    for (const seed of [1, 2, 3]) {
      const settings = { setpoint: way, measured: x, kp: 0.3, ki: 1, kd: 0.2, min: -1, max: 1 };
      const most = Math.max(...trace(2000, settings, [jammed], seed).states.map(({ integral }) => way * integral));
      expect(most).toBeGreaterThan(0.6);
      expect(most).toBeLessThan(0.8);
    }
  });

  test("the integral outlasts a spike of the feedforward", () => {
    const settings = { ki: 100, setpoint: listed([2, 1, 0]), feedforward: listed([0, 99, 0]), min: -5, max: 5 };
    expect(trace(3, settings).outputs).toEqual([2, 5, 2]);
  });

  test("it leaves a limit that has moved", () => {
    const settings = { ki: 100, setpoint: listed([8, 1, -1]), max: listed([10, 3, 3]) };
    expect(trace(3, settings).outputs).toEqual([8, 3, 2]);
  });
});

test("a run that meets no limit is the plain sum of its terms to the bit, and its state has three fields", () => {
  const gains = fc.record({ kp: tenths(-3, 3), ki: tenths(-90, 90), kd: tenths(0, 0.3) });
  const property = fc.property(gains, history, ({ kp, ki, kd }, ticks) => {
    let integral = 0;
    const states = [];
    const outputs = ticks.map(({ error, feedforward }, tick) => {
      const rate = tick && (ticks[tick - 1].error - error) / 0.01 + 0;
      integral += ki * error * 0.01;
      states.push({ integral, measured: 0 - error, rate });
      return kp * error - kd * rate + feedforward + integral;
    });
    const actual = trace(ticks.length, {
      ...{ kp, ki, kd, min: Math.min(...outputs, 99) - 1e-6, max: Math.max(...outputs, 100) + 1e-6 },
      measured: over((tick) => 0 - ticks[tick].error),
      feedforward: over((tick) => ticks[tick].feedforward),
    });
    expect(actual).toEqual({ outputs, states });
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

describe("a change of gain", () => {
  const from = (before, after) => over((tick) => (tick < 5 ? before : after));
  const ramp = { setpoint: 3, measured: over((tick) => tick / 10), kp: 1, ki: 2, kd: 0.1 };

  test.each([
    [{ kp: from(1, 7) }, 2],
    [{ kd: from(0.1, 3) }, 2],
    [{ kp: from(1, 7) }, 0],
  ])("leaves that tick's output as it was, and acts from then on: %#", (change, ki) => {
    const measured = over((tick) => tick ** 2 / 100);
    const [changed, same] = [change, {}].map((more) => trace(7, { ...ramp, measured, ki, ...more }).outputs);
    expect(changed.slice(0, 6)).toEqual(same.slice(0, 6).map(near));
    expect(changed[6]).toBeLessThan(same[6] - 0.4);
  });

  test("of ki changes only the slope, and 0 holds the integral", () => {
    expect(trace(4, { setpoint: 1, kp: over(() => 0), ki: listed([100, 300, 0, 0]) }).outputs).toEqual([1, 4, 4, 4]);
  });

  test("leaves no bias where there is no integral", () => {
    expect(trace(3000, { setpoint: 1, kp: from(1, 7) }).outputs.at(-1)).toEqual(near(7));
  });

  test("winds nothing up at a limit", () => {
    const { outputs, states } = trace(6, { setpoint: 10, kp: from(100, 0.05), ki: 1, max: 1 });
    expect([outputs[5], states[5].integral]).toEqual([1, near(0.5)]);
  });
});

describe("taking over", () => {
  const settings = { setpoint: 2, kp: 3, ki: 10 };

  test("starts at initial, within the limits", () => {
    expect(trace(2, { ...settings, initial: 0.4 }).outputs).toEqual([0.4, near(0.6)]);
    expect(trace(1, { ...settings, initial: 9, max: 1 }).outputs).toEqual([1]);
  });

  test("follows initial while reset, and goes on from there", () => {
    const manual = { initial: listed([1, 5, Number.NaN]), reset: listed([true, true, false]) };
    const { outputs } = trace(3, { ...settings, ...manual, kd: 1, measured: listed([0, 0.1, 0.2]) });
    expect(outputs).toEqual([1, 5, near(5 - 0.3 + 0.18)]);
  });
});

test("an angle's error and derivative go the short way round", () => {
  const { outputs } = trace(2, { setpoint: 10, measured: listed([359, 1]), kp: 1, kd: 0.01, wrap: [0, 360] });
  expect(outputs).toEqual([11, near(9 - 2)]);
});
