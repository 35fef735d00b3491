import { expect, test } from "vitest";
import { clock, lang, model, node, output, restore, sd, snapshot, states, task } from "../index.js";

const now = sd("now", Number);
const plan = sd("plan", Number);
const [status, error] = ["status", "error"].map((name) => sd(`slow/${name}`, String));
const ticker = node({
  name: "ticker",
  requires: [clock],
  estimates: [now],
  logic: ({ clock }) => ({ now: clock.tick }),
});
const on = (...ticks) => lang({ requires: [now], logic: ({ now }) => ticks.includes(now) });
const settled = () => new Promise((resolve) => setTimeout(resolve));

/** A task whose calls the test answers by hand. */
function rig(options = {}, wrap = (slow) => slow) {
  const calls = [];
  const work = ({ now }, signal) => new Promise((resolve, reject) => calls.push({ now, signal, resolve, reject }));
  const slow = task({ name: "slow", requires: [now], when: on(1), output: plan, initial: -1, work, ...options });
  const robot = model([ticker, wrap(slow)], { periodMs: 10 });
  return { calls, robot, machine: robot.start() };
}

async function after(machine, ticks) {
  await settled();
  for (let i = 0; i < ticks; i++) machine.tick();
  return [machine.get(status), machine.get(plan)];
}

test("a result lands on a later tick, no sooner than its latency", async () => {
  const { calls, machine } = rig({ latencyMs: 30 });
  expect(await after(machine, 1)).toEqual(["idle", -1]);
  expect(await after(machine, 1)).toEqual(["running", -1]);
  calls[0].resolve(7);
  expect(await after(machine, 2)).toEqual(["running", -1]);
  expect(await after(machine, 1)).toEqual(["done", 7]);
  expect(await after(machine, 5)).toEqual(["done", 7]);
  expect(calls).toHaveLength(1);
});

test("a rejection, or a throw, fails no tick", async () => {
  const { calls, machine } = rig();
  await after(machine, 2);
  calls[0].reject(new Error("no path"));
  expect([...(await after(machine, 1)), machine.get(error)]).toEqual(["failed", -1, "no path"]);
  const throwing = rig({ work: () => JSON.parse("{") }).machine;
  await after(throwing, 2);
  expect(await after(throwing, 1)).toEqual(["failed", -1]);
});

test("a start aborts the work in flight, whose result is dropped", async () => {
  const { calls, machine } = rig({ when: on(1, 2) });
  await after(machine, 3);
  expect(calls.map(({ now, signal }) => [now, signal.aborted])).toEqual([
    [1, true],
    [2, false],
  ]);
  calls[0].resolve(1);
  expect(await after(machine, 1)).toEqual(["running", -1]);
  calls[1].resolve(2);
  expect(await after(machine, 1)).toEqual(["done", 2]);
});

test('busy: "ignore" lets it finish', async () => {
  const { calls, machine } = rig({ when: on(1, 2), busy: "ignore" });
  await after(machine, 3);
  expect(calls.map(({ now, signal }) => [now, signal.aborted])).toEqual([[1, false]]);
});

test("a flat-out run waits, so that the result lands at exactly its latency", async () => {
  const seen = [];
  const work = () => new Promise((resolve) => setTimeout(resolve, 30, 7));
  const slow = task({ name: "slow", when: on(1), output: plan, initial: -1, latencyMs: 25, work });
  const watch = output({ name: "watch", requires: [plan], write: ({ plan }) => void seen.push(plan) });
  await model([ticker, slow, watch], { periodMs: 10 }).run({ ticks: 6, minMs: 0 });
  expect(seen).toEqual([-1, -1, -1, -1, 7, 7]);
});

test("an abort ends that wait, and the end of a run aborts the work", async () => {
  const { calls, machine } = rig();
  await machine.run({ minMs: 0, signal: AbortSignal.timeout(200) });
  expect([machine.ticks, calls[0].signal.aborted]).toEqual([2, true]);
});

test("leaving its state aborts it", async () => {
  const within = (run) =>
    states({
      name: "mode",
      output: sd("at", String),
      initial: "a",
      states: { a: { run, exits: [{ when: on(3), to: "b" }] }, b: {} },
    });
  const { calls, machine } = rig({}, within);
  for (let i = 0; i < 3; i++) machine.tick();
  expect(calls[0].signal.aborted).toBe(false);
  machine.tick();
  expect(calls[0].signal.aborted).toBe(true);
});

test("a fork and a restored machine start the work again, with the same arguments", async () => {
  const { calls, robot, machine } = rig();
  await after(machine, 3);
  for (const copy of [machine.fork(), restore(robot, JSON.parse(JSON.stringify(snapshot(machine))))]) {
    expect(await after(copy, 1)).toEqual(["running", -1]);
    calls.at(-1).resolve(calls.at(-1).now);
    expect(await after(copy, 1)).toEqual(["done", 1]);
  }
  expect(calls).toHaveLength(3);
  expect(await after(machine, 1)).toEqual(["running", -1]);
});
