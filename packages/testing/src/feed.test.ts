import {
  clock,
  every,
  fullRsh,
  Hold,
  instance,
  node,
  param,
  random,
  sd,
  sequence,
  subsystem,
  task,
  typed,
  V,
} from "sd-logic";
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

test("one value holds for every tick, and an array needs Hold for that", () => {
  const list = sd("list", typed());
  const pick = writer(y, [list, x, z], ({ list, x, z }) => list[x] + z);
  expect(feed(pick, { list: Hold([10, 20]), x: [1, 0, 1], z: 5 })).toEqual({ y: [25, 15, 25] });
  expect(feed(sum, { x: 2 }, { ticks: 3 })).toEqual({ y: [2, 4, 6] });
});

const tally = writer(y, [y.past(1, V(0))], ({ y }) => y + 1);
const turns = sequence({
  name: "turns",
  repeat: true,
  steps: [
    { name: "add", run: tally, forMs: 0 },
    { name: "look", run: writer(z, [y.past(1, V(0))], ({ y }) => y), forMs: 0 },
  ],
});

test("a part's local is given what the otherwise around it would give", () => {
  const fed = (values) => feed(turns, values, { ticks: 4 });
  expect(fed({ y: Hold(0), z: -1 })).toMatchObject({ y: [1, 1, 2, 2], z: [-1, 1, -1, 2] });
  expect(fed({ y: 7 }).y).toEqual([1, 7, 8, 7]);
  expect(fed({ y: [0, 10, 0, 20] }).y).toEqual([1, 10, 11, 20]);
});

test("a node that requires fullRsh takes any dimension", () => {
  const peek = writer(y, [fullRsh()], ({ rsh }) => rsh.findPastDef(1, x, 0));
  expect(feed(peek, { x: [1, 2, 3] }, { keep: 1 })).toEqual({ y: [0, 1, 2] });
});

const planner = task({
  name: "planner",
  requires: [x],
  when: go,
  output: y,
  initial: 0,
  latencyMs: 20,
  work: expect.unreachable,
});
const planning = sequence({
  name: "job",
  otherwise: { y: 0, "planner/error": undefined },
  steps: [{ name: "ask", run: planner }],
});

test.each(["planner", "job/ask/planner"])("a stand-in for %s lands a result, or a failure, when it is due", (name) => {
  const tasks = { [name]: ({ x }) => (x < 4 ? 10 * x : JSON.parse("")) };
  const fed = feed(
    planning,
    { x: [1, 2, 3, 4, 5, 6], go: [true, false, false, true, false, false] },
    { periodMs: 10, tasks },
  );
  expect(fed.y).toEqual([0, 0, 10, 10, 10, 10]);
  expect(fed["planner/error"].slice(4)).toEqual([undefined, expect.stringContaining("JSON")]);
});

const add = writer(z, [x, y], ({ x, y }) => x + y);

test.each([
  [[add, { x: [1] }], "Never_written_req", 'set z requires "y"'],
  [[add, { x: [1], y: [1], z: [1] }], "Invalid_argument", 'values of "z", but set z needs only "x", "y"'],
  [[add, { x: [1], y: [1, 2] }], "Invalid_argument", 'values of "y" must be 1'],
  [[add, { x: [1], y: [1] }, { ticks: 2 }], "Invalid_argument", 'values of "x" must be 2'],
  [[add, { x: 1, y: 1 }], "Invalid_argument", "the option ticks must be a number"],
  [[turns, {}, { ticks: 1 }], "Never_written_req", "give what an otherwise around it would"],
  [[planning, { x: 1, go: [] }, { tasks: { plan: () => 1 } }], "Invalid_argument", 'the name of "job/ask/planner"'],
  [[planning, { x: 1, go: [true] }, { periodMs: 1, tasks: { planner: async () => 1 } }], "Async_logic", "planner"],
  [[add, { x: [1], y: ["1"] }], "Invalid_value", 'the feed of set z returns a bad "y"'],
  [[count, {}], "Invalid_argument", "ticks"],
  [[count, {}, { tick: 1 }], "Invalid_argument", "options of feed"],
  [[x, {}], "Invalid_argument", "a node"],
])("bad call %# is refused", (args, code, text) => {
  expect(() => feed(...args)).toThrow(refusal(code, text));
});
