import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  choose,
  clock,
  dynamicModel,
  elapsed,
  every,
  fullRsh,
  instance,
  lang,
  model,
  node,
  output,
  random,
  restore,
  sd,
  sequence,
  snapshot,
  state,
  statePast,
  states,
  task,
  typed,
} from "../index.js";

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

describe("work gets the values of the tick that started it", () => {
  class Angle {
    constructor(readonly radians) {}
  }
  const angle = sd("angle", typed(), {
    codec: { encode: ({ radians }) => radians, decode: (data) => new Angle(data) },
  });
  const [scan, seen] = [sd("scan", typed()), sd("seen", typed())];
  const within = (entry, logic) => lang({ requires: [entry.as("it")], logic: ({ it }) => logic(it) }).as("it");
  const ENTRIES = {
    history: [now.history(3), (past) => [0, 1, 3, 4].map(past)],
    "a history with a codec": [angle.history(1), (past) => past(1)],
    random: [random, (random) => [random.next(), random.normal()]],
    state: [state([now, angle]), (rs) => [rs.find(now), rs.find(angle)]],
    statePast: [statePast([now], 2), (rs) => rs.find(now)],
    fullRsh: [fullRsh(), (rsh) => [rsh.tick, rsh.length(), rsh.find(now), rsh.findPast(2, angle), rsh.mem(seen)]],
    "a reused buffer": [scan, (scan) => [...scan]],
    "a lang's closure": [within(now.history(1), (past) => () => past(1)), (call) => call()],
    "a lang's own class": [within(elapsed, ({ ms }) => new Angle(ms)), (it) => it],
  };
  const PLACES = {
    "at the top": (part) => part,
    "at a rate, in a step, under another name": (part) =>
      sequence({
        name: "job",
        otherwise: { seen: 0 },
        steps: [
          { name: "wait", forMs: 20 },
          { name: "ask", run: every(2, instance(part, { name: "copy" })) },
        ],
      }),
  };

  function modelOf(part) {
    const buffer = new Float64Array(2);
    const sensors = node({
      name: "sensors",
      requires: [now],
      estimates: [angle, scan],
      logic: ({ now }) => ({ angle: new Angle(now), scan: buffer.fill(now) }),
    });
    return dynamicModel([ticker, sensors, part], { periodMs: 10, keep: [[angle, 2]] });
  }

  test.each(Object.keys(ENTRIES).flatMap((entry) => Object.keys(PLACES).map((place) => [entry, place])))(
    "of %s, %s, and so does a restored machine's",
    async (name, place) => {
      const [entry, use] = ENTRIES[name];
      const common = { name: "slow", requires: [entry.as("it")] };
      const twin = node({ ...common, estimates: [seen], logic: ({ it }) => ({ seen: use(it) }) });
      const expected = (await modelOf(PLACES[place](twin)).run({ ticks: 7, minMs: 0 })).get(seen);
      const work = ({ it }) => settled().then(() => use(it));
      const robot = modelOf(
        PLACES[place](task({ ...common, when: on(6), output: seen, initial: 0, latencyMs: 60, work })),
      );
      const machine = robot.start();
      for (let i = 0; i < 10; i++) machine.tick();
      const restored = restore(robot, JSON.parse(JSON.stringify(snapshot(machine))));
      for (const each of [machine.fork(), restored, machine])
        expect((await each.run({ ticks: 4, minMs: 0 })).get(seen)).toEqual(expected);
    },
  );

  test("with other random numbers than its when drew", async () => {
    const drawn = [];
    const when = lang({ requires: [random], logic: ({ random }) => drawn.push(random.next()) === 1 });
    const { machine } = rig({ requires: [random], when, work: ({ random }) => random.next() });
    await machine.run({ ticks: 2, minMs: 0 });
    const both = lang({ requires: [random], logic: ({ random }) => [random.next(), random.next()] }).as("seen");
    const twin = model([
      node({ name: "slow", requires: [both], estimates: [seen], logic: (values) => values }),
    ]).start();
    twin.tick();
    expect([drawn[0], machine.get(plan)]).toEqual(twin.get(seen));
  });

  test("and may change them, while a handle on something stays itself", async () => {
    const given = { cells: new Uint8Array([1]), handle: new Angle(0) };
    const source = node({ name: "source", requires: [], estimates: [scan], logic: () => ({ scan: given }) });
    const work = ({ scan }) => ++scan.cells[0] + Number(scan.handle === given.handle);
    const slow = task({ name: "slow", requires: [scan], when: on(0), output: plan, initial: 0, work });
    const machine = await model([ticker, source, slow]).run({ ticks: 2 });
    expect([machine.get(plan), given.cells[0]]).toEqual([3, 1]);
  });
});

test("the cases of a choose may have different tasks of one name, each with its own work", async () => {
  const answering = (value) =>
    task({ name: "slow", when: on(0, 3, 6), output: plan, initial: -1, latencyMs: 20, work: () => value });
  const by = lang({ requires: [now], logic: ({ now }) => now < 3 || now > 6 });
  const machine = model([ticker, choose({ name: "pick", by, cases: { true: answering(1), false: answering(2) } })], {
    periodMs: 10,
  }).start();
  const plans = [];
  for (let i = 0; i < 9; i++) plans.push((await machine.run({ ticks: 1, minMs: 0 })).get(plan));
  // The work that was started on tick 6 is given up with its case.
  expect([plans, machine.get(status)]).toEqual([[-1, -1, 1, 1, 1, 2, 2, 2, 2], "idle"]);
});

describe("a warning", () => {
  async function warningsOf(options, ticks = 40, meanwhile = () => {}) {
    const warnings = [];
    const slow = task({ name: "slow", output: plan, initial: 0, latencyMs: 20, work: () => 1, ...options });
    const onWarning = ({ message }) => warnings.push(message);
    await Promise.all([model([ticker, slow], { periodMs: 10, onWarning }).run({ ticks, minMs: 0 }), meanwhile()]);
    return warnings;
  }
  const always = lang({ requires: [], logic: () => true });

  test("tells once of a when that lets no result land", async () => {
    expect(await warningsOf({ when: always })).toEqual([
      expect.stringMatching(/^Stalled_task: slow was restarted.*"ignore"/),
    ]);
    for (const sound of [{ busy: "ignore" }, { latencyMs: 10 }, { when: on(1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15, 16) }])
      expect(await warningsOf({ when: always, ...sound })).toEqual([]);
  });

  test("names the task that a flat-out run has waited long for", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const work = () => new Promise((resolve) => setTimeout(resolve, 15_000, 1));
    const later = () => vi.advanceTimersByTimeAsync(20_000);
    expect(await warningsOf({ when: on(0), latencyMs: 0, work }, 2, later)).toEqual([
      "Stalled_task: slow is due on tick 1, and the run has waited 10 s for its work so far.",
    ]);
  });
});
