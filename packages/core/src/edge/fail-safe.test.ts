import { choose, dynamicModel, input, output, sd } from "sd-logic";
import { afterEach, expect, test, vi } from "vitest";
import { writer } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

afterEach(() => vi.unstubAllGlobals());

/** Two motors and a radio. `acts` says what else happens at each of the calls that `made` lists. */
function rig(acts = {}) {
  const made = [];
  const warnings = [];
  const call = (name) => () => {
    made.push(name);
    return acts[name]?.();
  };
  const motor = (name, more) =>
    output({ name, requires: [], write: call(`write ${name}`), failSafe: call(`off ${name}`), ...more });
  const radio = input({
    name: "radio",
    estimates: [],
    read() {},
    start: call("start radio"),
    stop: call("stop radio"),
  });
  const model = dynamicModel([motor("a"), radio, motor("b", { start: call("start b"), stop: call("stop b") })], {
    onWarning: (warning) => warnings.push(warning.message),
  });
  return { model, made, warnings };
}

const fail = () => {
  throw new Error("broken");
};
const WHOLE = ["start radio", "start b", "write a", "write b", "off b", "off a", "stop b", "stop radio"];

test("they are called once a run, before any stop hook", async () => {
  const { model, made } = rig();
  await (await model.run({ ticks: 1 })).run({ ticks: 1 });
  expect(made).toEqual([...WHOLE, ...WHOLE]);
});

test("an abort within a tick calls them after its last write", async () => {
  const stop = new AbortController();
  const { model, made } = rig({ "write a": () => stop.abort() });
  await model.run({ signal: stop.signal });
  expect(made).toEqual(WHOLE);
});

test("an abort between ticks calls them before it returns", async () => {
  const stop = new AbortController();
  const { model, made } = rig();
  const running = model.run({ signal: stop.signal, minMs: 1e9 });
  await vi.waitUntil(() => made.includes("write b"), 60_000);
  stop.abort();
  expect(made).toEqual(WHOLE.slice(0, 6));
  await running;
  expect(made).toEqual(WHOLE);
});

test("an abort during an output's start hook calls its own when that ends", async () => {
  const stop = new AbortController();
  const { model, made } = rig({ "start b": () => [stop.abort(), made.push("b is up")] });
  await model.run({ signal: stop.signal });
  expect(made).toEqual(["start radio", "start b", "off a", "b is up", "off b", "stop b", "stop radio"]);
});

test.each([
  ["start radio", ["start radio", "off a"]],
  ["start b", ["start radio", "start b", "off b", "off a", "stop radio"]],
  ["write b", WHOLE],
  ["off b", WHOLE],
])("if %s throws, they are called for all that may be live", async (name, expected) => {
  const { model, made } = rig({ [name]: fail });
  await expect(model.run({ ticks: 1 })).rejects.toThrow(refusal("Node_failed", "broken"));
  expect(made).toEqual(expected);
});

test("each tick that fails by hand calls them, and keeps its own error", () => {
  const { model, made, warnings } = rig({ "write b": fail, "off b": fail });
  const machine = model.start();
  for (const _ of [1, 2]) expect(() => machine.tick()).toThrow(refusal("Node_failed", "b threw on tick 0"));
  expect(made).toEqual([...WHOLE.slice(2, 6), ...WHOLE.slice(2, 6)]);
  expect(warnings[0]).toBe("Node_failed: the failSafe hook of b threw: broken");
});

test("one that stands in several cases is called once, and so is one in a case that is not running", async () => {
  const [on, failSafe, idle] = [sd("on", Boolean), vi.fn(), vi.fn()];
  const motor = output({ name: "motor", requires: [], write() {}, failSafe });
  const other = output({ name: "other", requires: [], write() {}, failSafe: idle });
  const inner = choose({ name: "inner", by: on, cases: { true: motor, false: other } });
  const outer = choose({ name: "outer", by: on, cases: { true: inner, false: motor } });
  await dynamicModel([writer(on, [], () => true), outer]).run({ ticks: 2 });
  expect([failSafe.mock.calls, idle.mock.calls]).toEqual([[[]], [[]]]);
});

test("an async one is refused, and a promise that one returns may reject", async () => {
  const motor = { name: "motor", requires: [], write() {} };
  expect(() => output({ ...motor, failSafe: async () => {} })).toThrow(refusal("Async_logic", "failSafe of motor"));
  expect(() => output({ ...motor, failSafe: 0 })).toThrow(refusal("Invalid_argument", "motor's failSafe"));
  const { model, warnings } = rig({ "off a": () => Promise.reject(new Error("late")) });
  await model.run({ ticks: 1 });
  expect(warnings).toEqual([expect.stringContaining("late")]);
});

test("many runs share one set of listeners, and none outlives them", async () => {
  const counts = () =>
    ["exit", "uncaughtExceptionMonitor", "SIGINT", "SIGTERM", "SIGHUP"].map((event) => process.listenerCount(event));
  const before = counts();
  const stop = new AbortController();
  const running = [1, 2, 3].map(() => rig().model.run({ signal: stop.signal, minMs: 1e9 }));
  await expect(rig({ "write a": fail }).model.run()).rejects.toThrow("broken");
  expect(counts()).toEqual(before.map((count) => count + 1));
  stop.abort();
  await Promise.all(running);
  expect(counts()).toEqual(before);
});

test("a page that goes calls them at once, and ends the run", async () => {
  const page = new EventTarget();
  for (const name of ["addEventListener", "removeEventListener"]) vi.stubGlobal(name, page[name].bind(page));
  const { model, made } = rig();
  const running = model.run({ minMs: 1e9 });
  await vi.waitUntil(() => made.includes("write b"), 60_000);
  page.dispatchEvent(new Event("pagehide"));
  expect(made).toEqual(WHOLE.slice(0, 6));
  await running;
  expect(made).toEqual(WHOLE);
});
