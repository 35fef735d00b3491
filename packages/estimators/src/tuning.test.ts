// Estimators among parameters and states.
import { clock, lang, model, node, param, sd, states, typed, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { debounce, lowPass, movingAverage, particleFilter, pid, slewLimit } from "./index.js";

const y = sd("y", Number);
const over = (value) => lang({ requires: [clock], logic: ({ clock }) => value(clock.tick) });
const wave = over((tick) => Math.sin(tick));
const near = (value) => expect.closeTo(value, 9);

const trace = (machine, ticks, output = y) =>
  Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.get(output);
  });

describe("parameters", () => {
  const gains = {
    setpoint: 1,
    kp: 2,
    ki: 3,
    kd: 0.01,
    derivativeMs: 20,
    min: -1,
    max: 3,
    feedforward: 0.2,
    initial: 1,
  };
  const cloud = {
    output: sd("y", typed()),
    initial: (random) => ({ x: random.normal() }),
    motion: over(() => (particle) => particle),
    logLikelihood: over(() => (particle) => -(particle.x ** 2)),
  };

  test.each([
    [pid, { measured: wave }, gains],
    [lowPass, { input: wave }, { timeConstantMs: 30, initial: 4 }],
    [slewLimit, { input: wave }, { perSecond: 9, fallPerSecond: 20, initial: 0.5 }],
    [movingAverage, { input: wave }, { window: 3 }],
    [debounce, { input: wave.map((value) => value > 0), output: sd("y", Boolean) }, { holdMs: 10 }],
    [particleFilter, cloud, { count: 30, resampleBelow: 0.9, jitter: 0.2 }],
  ])("give each number of %o what a constant would", (factory, rest, numbers) => {
    const start = (settings, params) =>
      model([factory({ name: "it", output: y, ...rest, ...settings })], { periodMs: 10 }).start({ params });
    const tunable = Object.fromEntries(Object.keys(numbers).map((name) => [name, param(name, 1)]));
    expect(trace(start(tunable, numbers), 20)).toEqual(trace(start(numbers), 20));
  });

  test("change a PID's gain with no bump", () => {
    const kp = param("kp", 1);
    const control = pid({ name: "it", setpoint: 5, measured: over((tick) => tick), output: y, kp, ki: 10 });
    const machine = model([control], { periodMs: 10 }).start();
    trace(machine, 2);
    const [before, then] = trace(machine.fork(), 2);
    machine.set(kp, 4);
    expect(trace(machine, 2)).toEqual([near(before), near(then - 3)]);
  });
});

describe("a PID in a state", () => {
  /** The state "auto" runs on ticks 0 to 2, and 6 to 8. */
  function outputs(settings, state) {
    const measured = over((tick) => tick / 100);
    const setpoint = measured.map((value) => value + 1);
    const run = pid({ name: "hold", setpoint, measured, output: y, kp: 1, ki: 100, ...settings });
    const manual = node({ name: "stick", requires: [], estimates: [y], logic: () => ({ y: -7 }) });
    const modes = states({
      name: "modes",
      output: sd("mode", typed()),
      initial: "auto",
      states: {
        auto: { run, exits: [{ afterMs: 30, to: "manual" }], ...state },
        manual: { run: manual, exits: [{ afterMs: 30, to: "auto" }] },
      },
    });
    return trace(model([modes], { periodMs: 10 }).start(), 9);
  }

  test("starts afresh on each entry", () => {
    expect(outputs({ kd: 0.5 })).toEqual([2, 2.5, 3.5, -7, -7, -7, 2, 2.5, 3.5].map(near));
  });

  test("goes on if the state resumes", () => {
    expect(outputs({}, { resume: true })).toEqual([2, 3, 4, -7, -7, -7, 5, 6, 7].map(near));
  });

  test("takes over from the state before", () => {
    expect(outputs({ initial: y.past(1, V(0)) })).toEqual([0, 1, 2, -7, -7, -7, -7, -6, -5].map(near));
  });
});
