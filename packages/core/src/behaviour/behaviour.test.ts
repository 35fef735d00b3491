// What the conformance traces leave out: refusals, final states, and behaviours among the other parts.
import { describe, expect, test } from "vitest";
import { refusal } from "../../../../test/support/refusal.js";
import {
  checkNodes,
  choose,
  clock,
  dynamicModel,
  elapsed,
  every,
  Hold,
  instance,
  lang,
  node,
  output,
  parallel,
  param,
  restore,
  sd,
  sequence,
  snapshot,
  states,
  V,
} from "../index.js";

const power = sd("power", Number);
const at = sd("at", String);
const drive = (value, name = "drive") =>
  node({ name, requires: [], estimates: [power], logic: () => ({ power: value }) });
const count = node({
  name: "count",
  requires: [power.past(1, V(0))],
  estimates: [power],
  logic: ({ power }) => ({ power: power + 1 }),
});
const reader = node({ name: "reader", requires: [power], estimates: [], logic: () => {} });
const on = (...ticks) => lang({ requires: [clock], logic: ({ clock }) => ticks.includes(clock.tick) });
const machineOf = (all, more) => states({ name: "m", output: at, initial: "a", states: all, ...more });

function trace(nodes, sd, ticks, options) {
  const machine = dynamicModel(nodes, { periodMs: 10 }).start(options);
  return Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.get(sd);
  });
}

describe("is refused at creation:", () => {
  const partly = () => machineOf({ a: { run: drive(1), exits: [{ afterMs: 10, to: "b" }] }, b: {} });
  test.each([
    ["Conditional_sd_req", "otherwise", () => dynamicModel([partly(), reader])],
    ["Unknown_state", '"c"', () => machineOf({ a: { exits: [{ afterMs: 1, to: "c" }] } })],
    ["Unknown_state", '"a"', () => machineOf({ b: {} })],
    ["Unreachable_state", '"b"', () => machineOf({ a: {}, b: { exits: [{ afterMs: 1, to: "b" }] } })],
    [
      "Endless_step",
      '"x"',
      () =>
        sequence({
          name: "s",
          steps: [
            { name: "x", run: drive(1) },
            { name: "y", forMs: 1 },
          ],
        }),
    ],
    ["Endless_step", '"a"', () => machineOf({ a: { run: drive(1), exits: [{ done: true, to: "a" }] } })],
    [
      "Overwriting_sd_estimate",
      "power",
      () => parallel({ name: "p", nodes: [drive(1), drive(2, "other")], ends: "all" }),
    ],
    ["Overwriting_sd_estimate", "power", () => dynamicModel([partly(), drive(2)])],
    ["Invalid_argument", "powr", () => machineOf({ a: { run: drive(1) } }, { otherwise: { powr: 0 } })],
    [
      "Invalid_value",
      "expected number",
      () => machineOf({ a: { run: drive(1) } }, { otherwise: { power: Hold("0") } }),
    ],
  ])("%s, naming %s", (code, text, make) => expect(make).toThrow(refusal(code, text)));

  test("and listed by checkNodes", () =>
    expect(checkNodes([partly(), reader])).toMatchObject([
      { code: "Conditional_sd_req", node: "reader", sd: "power" },
    ]));
});

test("a final state finishes its machine, in no tick", () => {
  const run = machineOf({ a: { run: drive(1), exits: [{ afterMs: 20, to: "end" }] }, end: { final: true } });
  const steps = [
    { name: "first", run },
    { name: "second", run: drive(2), forMs: 10 },
  ];
  expect(trace([sequence({ name: "s", steps, otherwise: { power: 0 } })], power, 4)).toEqual([1, 1, 2, 0]);
});

test("a timer needs a period, and may be a parameter", () => {
  const waiting = (afterMs) => machineOf({ a: { exits: [{ afterMs, to: "b" }] }, b: {} });
  const machine = dynamicModel([waiting(10)]).start();
  machine.tick();
  expect(() => machine.tick()).toThrow(refusal("Invalid_argument", "periodMs"));
  expect(trace([waiting(param("wait", 10))], at, 3, { params: { wait: 20 } })).toEqual(["a", "a", "b"]);
});

test("every slows a behaviour, and within a state counts from the entry", () => {
  const since = node({
    name: "since",
    requires: [elapsed],
    estimates: [power],
    logic: ({ elapsed }) => ({ power: elapsed.ms }),
  });
  const looping = (run) => machineOf({ a: { run, exits: [{ afterMs: 30, to: "a" }] } });
  expect(trace([every(2, looping(since))], power, 6)).toEqual([0, 0, 20, 20, 0, 0]);
  expect(trace([looping(every(2, since))], power, 6)).toEqual([0, 0, 20, 0, 0, 20]);
});

test("instances of a behaviour keep apart", () => {
  const go = sd("go", Boolean);
  const latch = machineOf({ a: { exits: [{ when: go, to: "b" }] }, b: {} });
  const copy = (prefix, tick) => [
    node({
      name: prefix,
      requires: [on(tick).as("go")],
      estimates: [sd(`${prefix}go`, Boolean).as("go")],
      logic: (args) => args,
    }),
    instance(latch, { prefix, bind: { go: sd(`${prefix}go`, Boolean) } }),
  ];
  const nodes = [...copy("l/", 1), ...copy("r/", 2)];
  expect(["l/at", "r/at"].map((name) => trace(nodes, sd(name, String), 3).join(""))).toEqual(["abb", "aab"]);
});

test("choose takes otherwise", () => {
  const by = on(1, 2, 4).map((yes) => (yes ? "go" : "rest"));
  const cases = { go: count, rest: node({ name: "rest", requires: [], estimates: [], logic: () => {} }) };
  expect(trace([choose({ name: "c", by, cases, otherwise: { power: Hold(5) } })], power, 5)).toEqual([5, 6, 7, 7, 8]);
});

test("hooks within states run once for the whole run", async () => {
  const calls = [];
  const hook = (name) => () => void calls.push(name);
  const run = output({ name: "motor", requires: [], write: hook("write"), start: hook("start"), stop: hook("stop") });
  const both = machineOf({
    a: { exits: [{ afterMs: 10, to: "b" }] },
    b: { run, exits: [{ afterMs: 10, to: "c" }] },
    c: { run },
  });
  await dynamicModel([both], { periodMs: 10 }).run({ ticks: 3, minMs: 0 });
  expect(calls).toEqual(["start", "write", "write", "stop"]);
});

test("a failed tick takes no exit", () => {
  let broken = true;
  const run = node({ name: "n", requires: [], estimates: [], logic: () => (broken ? JSON.parse("{") : undefined) });
  const when = lang({ requires: [], logic: () => broken });
  const machine = dynamicModel([machineOf({ a: { exits: [{ when, to: "b" }] }, b: { run } })]).start();
  machine.tick();
  expect(() => machine.tick()).toThrow(refusal("Node_failed", "", { node: "m/b/n" }));
  broken = false;
  machine.tick();
  expect(machine.get(at)).toBe("a");
});

test("a snapshot in a state that the code has lost is refused", () => {
  const machine = dynamicModel([machineOf({ a: {}, b: {} }, { exits: [{ when: on(0), to: "b" }] })]).start();
  machine.tick();
  expect(() => restore(dynamicModel([machineOf({ a: {} })]), snapshot(machine))).toThrow(
    refusal("Invalid_snapshot", '"b"'),
  );
});
