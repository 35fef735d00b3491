import {
  elapsed,
  every,
  input,
  instance,
  instances,
  invariant,
  lang,
  model,
  node,
  Op,
  param,
  Rsh,
  random,
  sd,
  states,
  subsystem,
  task,
  typed,
  V,
} from "sd-logic";
import { describe, expect, test } from "vitest";
import { MAX_MEMBERS } from "./roster.js";

const orders = sd("orders", typed());
const order = sd("order", typed());
const results = sd("results", typed());
const result = sd("result", typed());
const phase = sd("phase", String);
const count = sd("count", Number);

/** An input that gives `lists[tick]`. It has no state, so forks may share it. */
const listing = (lists, output = orders) =>
  node({
    name: "list",
    requires: [elapsed],
    estimates: [output],
    logic: ({ elapsed }) => ({ [output.name]: lists[elapsed.ticks % lists.length] }),
  });
const idsOf = (...lists) => lists.map((list) => [...list].map((id) => ({ id })));

const counter = node({
  name: "counter",
  requires: [count.past(1, V(0))],
  estimates: [count],
  logic: ({ count }) => ({ count: count + 1 }),
});

const fleetOf = (run, collect = count, more = {}) =>
  instances({ name: "fleet", of: orders, key: "id", item: order, run, collect, output: results, ...more });

function trace(machine, ticks, of = results) {
  return Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.get(of);
  });
}

describe("members", () => {
  test("start afresh, keep their state when they change places, and are forgotten when they leave", () => {
    const machine = model([listing(idsOf("a", "ab", "ba", "b", "ab", "", "b")), fleetOf(counter)]).start();
    expect(trace(machine, 7)).toEqual([[1], [2, 1], [2, 3], [3], [1, 4], [], [1]]);
  });

  test("see each other through the past of the output, from their first tick", () => {
    const seen = node({
      name: "seen",
      requires: [results.past(1, V([]))],
      estimates: [count],
      logic: ({ results }) => ({ count: 1 + results.reduce((sum, one) => sum + one, 0) }),
    });
    expect(trace(model([listing(idsOf("a", "ab", "c")), fleetOf(seen)]).start(), 3)).toEqual([[1], [2, 2], [5]]);
  });

  test("draw numbers by their keys, and not by their places", () => {
    const draw = node({
      name: "draw",
      requires: [random],
      estimates: [count],
      logic: ({ random }) => ({ count: random.next() }),
    });
    const run = (ids, seed = 1) => trace(model([listing(idsOf(ids)), fleetOf(draw)]).start({ seed }), 2);
    const [[a, b], [later]] = run("ab");
    expect(run("cba")[0].slice(1)).toEqual([b, a]);
    expect(new Set([a, b, later, run("a", 2)[0][0]]).size).toBe(4);
  });

  test("may take their list from a lang, read parameters, and be copied by instance", () => {
    const step = param("step", 2);
    const stepping = node({
      name: "stepping",
      requires: [count.past(1, V(0)), step],
      estimates: [count],
      logic: ({ count, step }) => ({ count: count + step }),
    });
    const of = lang({ requires: [], logic: () => [{ id: 7 }] });
    const fleet = fleetOf(stepping, count, { of });
    const machine = model([fleet, instance(fleet, { prefix: "b/" })]).start({ params: { step: 5 } });
    expect(trace(machine, 2, sd("b/results", typed()))).toEqual([[5], [10]]);
  });

  test("start afresh with the state around them, and slow down with its rate", () => {
    const outer = states({
      name: "outer",
      output: phase,
      initial: "on",
      otherwise: { results: [] },
      states: {
        on: { run: every(2, fleetOf(counter)), exits: [{ afterMs: 50, to: "off" }] },
        off: { exits: [{ afterMs: 10, to: "on" }] },
      },
    });
    const machine = model([listing(idsOf("a")), outer], { periodMs: 10 }).start();
    expect(trace(machine, 9)).toEqual([[1], [1], [2], [2], [3], [], [1], [1], [2]]);
  });

  test("run alone with execute", () => {
    const rsh = Rsh.create({ defaultLength: 2 });
    const given = rsh.use(rsh.currState().set(orders, [{ id: 1 }, { id: 2 }]));
    expect(fleetOf(counter).execute(given).find(results)).toEqual([1, 1]);
  });
});

describe("a failed tick", () => {
  const failure = (lists, run = counter, ticks = lists.length) => {
    const machine = model([listing(lists), fleetOf(run)]).start();
    try {
      trace(machine, ticks);
    } catch (error) {
      return error;
    }
  };

  test.each([
    [[{ id: "a" }, { id: "a" }], 'has two items whose "id" is "a". Give each member a key of its own'],
    [[{ id: 7 }, { id: "7" }], 'has two items whose "id" is "7". Give each member a key of its own'],
    [[{ id: 1 }, {}], 'has an item, at 1, whose "id" is undefined. A key is text or a number'],
    [[null], 'has an item, at 0, whose "id" is undefined. A key is text or a number'],
    [3, "is 3. Give an array"],
  ])("tells what is wrong with the list %j", (list, fault) => {
    expect(failure([list]).message).toBe(`Invalid_value: on tick 0, the list of fleet ${fault}.`);
  });

  test("tells of too many members", () => {
    expect(failure([new Array(MAX_MEMBERS + 1)]).message).toMatch(/has 1000001 items, and the most is 1000000/);
  });

  test.each([1, 30])("names the first member that fails, and its dimension, after %i ticks", (age) => {
    const wrong = node({
      name: "wrong",
      requires: [order, elapsed],
      estimates: [count],
      logic: ({ order, elapsed }) => ({ count: order.id !== "a" && elapsed.ticks === age ? "x" : 1 }),
    });
    const error = failure(idsOf("abc"), wrong, age + 1);
    expect(error).toMatchObject({ code: "Invalid_value", node: "fleet[b]/wrong", sd: "fleet[b]/count", tick: age });
    expect(error.message).toMatch(/^Invalid_value: fleet\[b\]\/wrong returns a bad "fleet\[b\]\/count"/);
  });

  test("leaves all members as they were", () => {
    let fails = false;
    const guard = invariant({ name: "guard", requires: [order], holds: ({ order }) => !fails || order.id !== "b" });
    const robot = subsystem({ name: "robot", nodes: [counter, guard] });
    const machine = model([listing(idsOf("ab")), fleetOf(robot)]).start();
    machine.tick();
    fails = true;
    expect(() => machine.tick()).toThrow(/^Invariant_broken: fleet\[b\]\/robot\/guard does not hold on tick 1/);
    fails = false;
    expect(trace(machine, 1)).toEqual([[2, 2]]);
  });

  test("comes of an item that its dimension refuses", () => {
    const schema = {
      "~standard": { validate: (value) => (value.id === "b" ? { issues: [{ message: "no" }] } : { value }) },
    };
    const fleet = fleetOf(counter, count, { item: sd("order", schema) });
    expect(() =>
      model([listing(idsOf("ab")), fleet])
        .start()
        .tick(),
    ).toThrow(/fleet\[b\] returns a bad "fleet\[b\]\/order" \(no\)/);
  });
});

test("a warning is given once, for the first member", () => {
  const warnings = [];
  const wrong = node({ name: "wrong", requires: [], estimates: [count], logic: () => ({ count: "x" }) });
  const options = { safety: "warnings", onWarning: ({ message }) => warnings.push(message) };
  trace(model([listing(idsOf("ab")), fleetOf(wrong)], options).start(), 2);
  expect(warnings).toEqual([expect.stringContaining("fleet[a]/wrong")]);
});

test("a fork has its own copy of what is not frozen", () => {
  const pushing = node({
    name: "pushing",
    requires: [result.past(1, Op)],
    estimates: [result],
    logic: ({ result = new Set() }) => ({ result: result.add(result.size) }),
  });
  const machine = model([listing(idsOf("ab")), fleetOf(pushing, result)], { safety: "unsafe" }).start();
  machine.tick();
  trace(machine.fork(), 3);
  expect(trace(machine, 1)[0].map(({ size }) => size)).toEqual([2, 2]);
});

describe("creation refuses", () => {
  const mode = sd("mode", Boolean);
  const sometimes = states({
    name: "sometimes",
    output: phase,
    initial: "a",
    states: { a: { run: counter, exits: [{ afterMs: 1, to: "b" }] }, b: {} },
  });
  const work = task({ name: "plan", requires: [], when: mode, output: count, initial: 0, latencyMs: 1, work: () => 1 });
  const making = (name, requires, estimates) => node({ name, requires, estimates, logic: () => ({}) });
  test.each([
    [() => fleetOf(input({ name: "gps", estimates: [count], read: () => ({}) })), /cannot run gps, which is an input/],
    [() => fleetOf(work), /cannot run plan, which is a task/],
    [() => fleetOf(fleetOf(counter), results), /which is an instances/],
    [() => fleetOf(counter, result), /^Never_written_req: fleet collects "result", which counter does not estimate/],
    [() => fleetOf(sometimes), /^Conditional_sd_req: fleet requires "count", which sometimes estimates on some/],
    [() => fleetOf(making("thief", [], [count, order])), /^Overwriting_sd_estimate: thief estimates "order"/],
    [() => fleetOf(making("loop", [count], [count])), /^Premature_sd_req: loop requires "count" in a cycle/],
    [
      () => model([listing([]), fleetOf(making("nosy", [results], [count]))]),
      /^Premature_sd_req: fleet\[\]\/nosy requires "results"/,
    ],
    [
      () => model([listing([]), fleetOf(making("needy", [mode], [count]))]),
      /^Never_written_req: fleet\[\]\/needy requires "mode"/,
    ],
    [
      () => model([listing([]), fleetOf(counter), making("spy", [count], [])]),
      /^Never_written_req: spy requires "count"/,
    ],
    [() => fleetOf(counter, count, { of: [] }), /fleet's of must be a dimension/],
    [() => fleetOf(counter, count, { key: 0 }), /fleet's key must be/],
  ])("%#", (make, message) => {
    expect(make).toThrow(message);
  });
});
