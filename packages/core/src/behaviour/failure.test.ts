// What the conformance traces leave out of behaviour that can fail: refusals, statuses, lists, and the other parts.
import { describe, expect, test } from "vitest";
import { refusal } from "../../../../test/support/refusal.js";
import {
  choose,
  clock,
  dynamicModel,
  every,
  firstOf,
  forEach,
  Hold,
  instance,
  lang,
  node,
  parallel,
  param,
  restore,
  retry,
  sd,
  sequence,
  snapshot,
  states,
  subsystem,
  task,
  typed,
  V,
} from "../index.js";
import { planOfModel } from "../internal.js";

const [power, item, at] = [sd("power", Number), sd("item", typed()), sd("at", String)];
const drive = (value, name = "drive") =>
  node({ name, requires: [], estimates: [power], logic: () => ({ power: value }) });
const byItem = node({ name: "byItem", requires: [item], estimates: [power], logic: ({ item }) => ({ power: item }) });
const on = (...ticks) => lang({ requires: [clock], logic: ({ clock }) => ticks.includes(clock.tick) });
const listOf = (list) => lang({ requires: [], logic: () => list });
const one = (name, step) => sequence({ name, steps: [{ name: "only", ...step }] });
const machineOf = (all, more) => states({ name: "m", output: at, initial: "a", states: all, ...more });
const each = (of, run, more) => forEach({ name: "each", of, item, run, ...more });

const sure = one("sure", { forMs: 10 });
const risky = one("risky", { until: on(), timeoutMs: 20 });
const doomed = one("doomed", { timeoutMs: 20 });

function trace(part, name, ticks, { params, ...options } = {}) {
  const machine = dynamicModel([part], { periodMs: 10, ...options }).start({ params });
  return Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.history().find(sd(name, typed()));
  });
}

describe("is refused at creation:", () => {
  const running = (run, ...exits) => machineOf({ a: { run, exits: exits.map((exit) => ({ ...exit, to: "a" })) } });
  const deep = instance(every(2, parallel({ name: "p", nodes: [each(listOf([]), risky)], ends: "any" })), {
    prefix: "x/",
  });
  const twoSteps = (run) => [{ name: "x", run }, { name: "y" }];
  test.each([
    ["Unhandled_failure", '"a" of m', () => running(deep, { done: true })],
    ["Unhandled_failure", '"a" of m', () => running(risky, { failed: true, when: on() })],
    [
      "Unhandled_failure",
      '"a" of m',
      () => running(machineOf({ a: { final: "failed" } }, { output: sd("in", String) })),
    ],
    ["Invalid_argument", "runs nothing that can fail", () => running(sure, { failed: true })],
    ["Invalid_argument", "conditions", () => running(risky, { failed: true, done: true })],
    ["Invalid_argument", "conditions", () => running(risky, { failed: true, afterMs: 1 })],
    ["Invalid_argument", "the pause of", () => running(sure, { done: true, pause: 1 })],
    ["Endless_step", '"a"', () => running(doomed, { failed: true }, { done: true })],
    ["Endless_step", "can only fail", () => sequence({ name: "s", steps: twoSteps(doomed) })],
    ["Endless_step", "second item", () => each(listOf([]), byItem)],
    ["Unreachable_state", 'step "x" of f', () => firstOf({ name: "f", steps: twoSteps(sure) })],
    ["Invalid_argument", "retries sure", () => retry({ name: "r", run: sure, attempts: 2 })],
    ["Invalid_argument", "r's attempts", () => retry({ name: "r", run: risky, attempts: 0 })],
    ["Invalid_argument", "each's of", () => each([1, 2], sure)],
    [
      "Overwriting_sd_estimate",
      "power",
      () => each(listOf([]), one("s", { run: drive(1), forMs: 1 }), { item: power }),
    ],
    ["Conditional_sd_req", "item", () => dynamicModel([each(listOf([]), sure), byItem])],
  ])("%s, naming %s", (code, text, make) => expect(make).toThrow(refusal(code, text)));
});

test("only what can fail estimates NAME/failed, and NAME/done is true after either end", () => {
  const fallback = firstOf({
    name: "f",
    steps: [
      { name: "x", run: risky },
      { name: "y", run: sure },
    ],
  });
  expect([sure, fallback].map(({ estimates }) => estimates.map(({ name }) => name))).toEqual([
    ["sure/step", "sure/done"],
    ["f/step", "f/done"],
  ]);
  expect(["done", "failed"].map((name) => trace(risky, `risky/${name}`, 3))).toEqual(
    Array(2).fill([false, false, true]),
  );
});

test("attempts may be a parameter, which can be made to take whole numbers only", () => {
  const tries = (options) => retry({ name: "r", run: risky, attempts: param("n", 3, options) });
  expect(trace(tries(), "r/attempt", 6, { params: { n: 2 } })).toEqual([1, 1, 2, 2, 2, 2]);
  expect(() => trace(tries(), "r/attempt", 3, { params: { n: 1.5 } })).toThrow(refusal("Invalid_value", "whole"));
  expect(() => trace(tries({ integer: true }), "r/attempt", 0, { params: { n: 1.5 } })).toThrow(
    refusal("Invalid_argument", "a whole number"),
  );
  expect(() => param("n", "3", { integer: true })).toThrow(refusal("Invalid_argument", "not a number"));
});

describe("forEach", () => {
  const brief = one("s", { run: byItem, forMs: 10 });

  test("refuses what is no array, and keeps its own copy of one", () => {
    expect(() => trace(each(listOf("ab"), brief), "power", 1)).toThrow(refusal("Invalid_value", "Give an array"));
    const list = [1, 2];
    const machine = dynamicModel([each(listOf(list), brief, { otherwise: { power: 0 } })], { periodMs: 10 }).start();
    machine.tick();
    list[1] = 9;
    machine.tick();
    expect(machine.get(power)).toBe(2);
  });

  test("gives conditions its item, renamed or slowed too", () => {
    const reached = lang({ requires: [clock, item], logic: ({ clock, item }) => clock.tick >= item });
    const loop = each(listOf([2, 5, 6]), one("s", { until: reached }));
    expect(trace(loop, "each/index", 7)).toEqual([0, 0, 1, 1, 1, 2, 2]);
    expect(trace(instance(loop, { prefix: "x/" }), "x/each/index", 7)).toEqual([0, 0, 1, 1, 1, 2, 2]);
    expect(trace(every(2, loop), "each/index", 7)).toEqual([0, 0, 0, 0, 1, 1, 1]);
  });

  test("may go over the item of one around it", () => {
    const row = sd("row", typed());
    const rows = forEach({ name: "rows", of: listOf([[1, 2], [], [3]]), item: row, run: each(row, brief) });
    expect(trace(rows, "power", 5)).toEqual([1, 2, undefined, 3, undefined]);
  });

  test("is saved through the codec of its item", () => {
    class Box {
      constructor(readonly n) {}
    }
    const box = sd("box", typed(), { codec: { encode: ({ n }) => n, decode: (n) => new Box(n) } });
    const loop = forEach({ name: "each", of: listOf([new Box(1), new Box(2)]), item: box, run: sure });
    const machine = dynamicModel([loop], { periodMs: 10 }).start();
    machine.tick();
    const restored = restore(machine.model, JSON.parse(JSON.stringify(snapshot(machine))));
    restored.tick();
    expect(restored.history().find(box)).toStrictEqual(new Box(2));
  });
});

test("a pause starts a task's work again, and its result lands", async () => {
  const work = task({
    name: "t",
    requires: [],
    when: on(0),
    output: power,
    initial: 0,
    latencyMs: 30,
    work: async () => 7,
  });
  const pausing = machineOf(
    { a: { run: work, exits: [{ when: on(1), to: "b", pause: true }] }, b: { exits: [{ afterMs: 50, to: "a" }] } },
    { otherwise: { power: Hold(0) } },
  );
  expect((await dynamicModel([pausing], { periodMs: 10 }).run({ ticks: 10, minMs: 0 })).get(power)).toBe(7);
});

test("a named lang is known by its name in an exit, and within another lang", () => {
  const ready = lang({ name: "ready", requires: [power.past(1, V(0))], logic: () => true });
  const steps = [
    { name: "x", until: ready },
    { name: "y", until: ready.map(Boolean) },
  ];
  const model = dynamicModel([drive(1), sequence({ name: "s", steps })]);
  expect(planOfModel(model).steps[1].chart.exits.map(({ label }) => label)).toEqual([
    "until ready",
    "until lang(ready)",
  ]);
});

describe("a group that hides an end", () => {
  const group = (...nodes) => subsystem({ name: "g", nodes });
  const all = (...nodes) => parallel({ name: "all", ends: "all", nodes });
  const slow = one("slow", { forMs: 50 });
  const picked = (run, otherwise) => choose({ name: "c", by: on(), cases: { true: run, false: run }, otherwise });
  const waiting = (run, ...exits) => machineOf({ a: { run, exits } });
  const failed = sd("risky/failed", Boolean);
  const handler = node({ name: "handler", requires: [failed], estimates: [], logic() {} });
  function warningsOf(part) {
    const warnings = [];
    trace(part, "power", 8, { onWarning: ({ message }) => warnings.push(message.split(",")[0]) });
    return warnings;
  }

  test.each([
    ["all cuts all/g/slow short", all(group(slow), sure)],
    ["all cuts all/c/slow short", all(picked(slow), sure)],
    ["all cuts all/c/slow short", all(picked(slow, {}), sure)],
    ["all cuts all/s/only/g/slow short", all(one("s", { run: group(slow) }), sure)],
    ["all cuts all/g/slow short", every(2, all(every(2, group(slow)), sure))],
    ["m goes on though m/a/g/risky has failed", waiting(group(risky))],
    ["m goes on though m/a/c/risky has failed", waiting(picked(risky, {}))],
  ])("warns that %s", (text, part) => expect(warningsOf(part)).toEqual([`Grouped_behaviour: ${text}`]));

  test.each([
    ["it had ended", all(group(sure), slow)],
    ["any member may end the parallel", parallel({ name: "any", ends: "any", nodes: [group(slow), sure] })],
    ["a node reads the failure", waiting(group(risky, handler))],
    ["an exit reads the failure", waiting(group(risky), { when: failed.past(2, V(false)), to: "a" })],
    ["no behaviour is around it", group(risky)],
  ])("is no matter where %s", (_, part) => expect(warningsOf(part)).toEqual([]));
});
