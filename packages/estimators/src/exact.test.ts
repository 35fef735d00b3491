// All of an estimator's state is in dimensions, so whatever copies a machine copies the estimator.
import { every, instance, lang, model, node, output, random, restore, sd, snapshot, subsystem, typed } from "sd-logic";
import { describe, expect, test } from "vitest";
import { debounce, kalmanFilter, lowPass, movingAverage, particleFilter, pid, slewLimit } from "./index.js";
import released from "./version-1.json" with { type: "json" };

const u = sd("u", Number);
const noise = node({
  name: "noise",
  requires: [random],
  estimates: [u],
  logic: ({ random }) => ({ u: random.normal() }),
});
const of = (change) => lang({ requires: [u], logic: ({ u }) => change(u) });
const io = (name, kind = Number) => ({ name, output: sd(`${name} out`, kind) });

const all = subsystem({
  name: "all",
  nodes: [
    lowPass({ ...io("lowPass"), input: u, timeConstantMs: 50 }),
    slewLimit({ ...io("slew"), input: u, perSecond: 5 }),
    movingAverage({ ...io("mean"), input: u, window: 5 }),
    debounce({ ...io("debounce", Boolean), input: of((u) => u > 0), holdMs: 20 }),
    pid({ ...io("pid"), setpoint: 1, measured: u, kp: 1, ki: 2, kd: 0.1, derivativeMs: 30, max: 3 }),
    kalmanFilter({
      ...io("kalman", typed()),
      initial: { mean: { x: 0, v: 0 }, covariance: { x: 1, v: 1 } },
      motion: of(() => ({ next: ({ x, v }) => ({ x: x + Math.sin(v), v }), covariance: { v: 0.1 } })),
      measurements: of((value) => [{ value, variance: 1, expected: ({ x }) => x }]),
    }),
    particleFilter({
      ...io("particle", typed()),
      count: 20,
      jitter: 0.3,
      initial: (random) => ({ x: random.normal() }),
      motion: of(() => (particle, random) => Object.assign(particle, { x: random.normal(particle.x) })),
      logLikelihood: of(
        (u) =>
          ({ x }) =>
            -((x - u) ** 2),
      ),
    }),
  ],
});
const slow = every(3, instance(all, { prefix: "slow/", bind: { u } }));

let failing = false;
const fuse = output({
  name: "fuse",
  requires: [],
  write() {
    if (failing) throw new Error("blown");
  },
});

describe.each(["safe", "unsafe"])("every estimator, used twice, under %s", (safety) => {
  const twice = model([noise, all, slow, fuse], { periodMs: 10, safety });
  function runTo(ticks, machine = twice.start({ seed: 3 })) {
    while (machine.ticks < ticks) machine.tick();
    return machine;
  }
  const ending = (machine) =>
    [...all.estimates, ...slow.estimates].map((dimension) => runTo(30, machine).get(dimension));
  const expected = ending(twice.start({ seed: 3 }));

  test("forks exactly", () => {
    const machine = runTo(26);
    const fork = machine.fork();
    expect(ending(machine)).toEqual(expected);
    expect(ending(fork)).toEqual(expected);
  });

  test("resumes exactly from a snapshot in JSON", () => {
    expect(ending(restore(twice, JSON.parse(JSON.stringify(snapshot(runTo(26))))))).toEqual(expected);
  });

  test("goes on from a snapshot of the first release as that release did", () => {
    const machine = runTo(60, restore(twice, released.before));
    const last = (machine) => [...all.estimates, ...slow.estimates].map((dimension) => machine.get(dimension));
    expect(last(machine)).toEqual(last(restore(twice, released.after)));
  });

  test("is untouched by a failed tick", () => {
    const machine = runTo(27);
    failing = true;
    expect(() => machine.tick()).toThrow("blown");
    failing = false;
    expect(ending(machine)).toEqual(expected);
  });
});
