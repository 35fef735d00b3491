import { clock, every, instance, node, param, random, sd, sequence, subsystem, task, V } from "sd-logic";
import { feed } from "sd-logic/testing";
import { expect, test } from "vitest";
import { count, writer, x, y } from "../../../test/support/nodes.js";
import { refusal } from "../../../test/support/refusal.js";

const z = sd("z", Number);
const go = sd("go", Boolean);
const sum = writer(y, [x, y.past(1, V(0))], ({ x, y }) => x + y);

test("a node sees its own past, and that of what it is fed", () => {
  expect(feed(sum, { x: [1, 2, 3] })).toEqual({ y: [1, 3, 6] });
  expect(
    feed(
      writer(y, [x.past(2, V(-1))], ({ x }) => x),
      { x: [1, 2, 3, 4] },
    ),
  ).toEqual({ y: [-1, -1, 1, 2] });
  expect(feed(sum, { x: [] })).toEqual({ y: [] });
});

test("values go by the dimensions' names, through keys, subsystems, instances and rates", () => {
  const twice = node({
    name: "twice",
    requires: [y.as("a")],
    estimates: [z.as("b")],
    logic: ({ a }) => ({ b: 2 * a }),
  });
  const left = instance(subsystem({ name: "both", nodes: [sum, every(2, twice)] }), { prefix: "l/" });
  expect(feed(left, { "l/x": [1, 1, 1] })).toEqual({ "l/y": [1, 2, 3], "l/z": [2, 2, 6] });
});

test("a behaviour gives what it shares, and keeps its locals", () => {
  const steps = [
    { name: "add", run: subsystem({ name: "s", nodes: [count, sum] }), until: go },
    { name: "rest", forMs: 20 },
  ];
  const job = sequence({ name: "job", otherwise: { y: 0 }, steps });
  expect(feed(job, { go: [false, false, true, true, true] }, { periodMs: 10 })).toEqual({
    y: [10, 21, 0, 0, 0],
    "job/step": ["add", "add", "rest", "rest", undefined],
    "job/done": [false, false, false, false, true],
  });
});

test("the options reach the machine", () => {
  const gain = writer(y, [param("k", 2), clock], ({ k, clock }) => k * clock.dtMs);
  expect(feed(gain, {}, { ticks: 2, periodMs: 10 })).toEqual({ y: [20, 20] });
  expect(feed(gain, {}, { ticks: 1, periodMs: 10, params: { k: 3 } })).toEqual({ y: [30] });
  const roll = (seed) =>
    feed(
      writer(y, [random], ({ random }) => random.next()),
      {},
      { ticks: 2, seed },
    );
  expect(roll(1)).toEqual(roll(1));
  expect(roll(1)).not.toEqual(roll(2));
  let calls = 0;
  expect(() =>
    feed(
      writer(y, [], () => calls++),
      {},
      { ticks: 2, safety: "strict" },
    ),
  ).toThrow(refusal("Impure_logic"));
});

test("it leaves no task's work in flight", () => {
  const signals = [];
  const work = (_, signal) => new Promise(() => signals.push(signal));
  const slow = task({ name: "slow", when: go, output: y, initial: 0, work });
  expect(feed(slow, { go: [false, true] })["slow/status"]).toEqual(["idle", "running"]);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
});

const add = writer(z, [x, y], ({ x, y }) => x + y);

test.each([
  [[add, { x: [1] }], "Never_written_req", 'set z requires "y"'],
  [[add, { x: [1], y: [1], z: [1] }], "Invalid_argument", 'values of "z", but set z needs only "x", "y"'],
  [[add, { x: [1], y: [1, 2] }], "Invalid_argument", 'values of "y" must be 1'],
  [[add, { x: [1], y: [1] }, { ticks: 2 }], "Invalid_argument", 'values of "x" must be 2'],
  [[add, { x: 1, y: 1 }], "Invalid_argument", "an array"],
  [[add, { x: [1], y: ["1"] }], "Invalid_value", 'the feed of set z returns a bad "y"'],
  [[count, {}], "Invalid_argument", "ticks"],
  [[count, {}, { tick: 1 }], "Invalid_argument", "options of feed"],
  [[x, {}], "Invalid_argument", "a node"],
])("bad call %# is refused", (args, code, text) => {
  expect(() => feed(...args)).toThrow(refusal(code, text));
});
