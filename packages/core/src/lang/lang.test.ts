import { clock, fullRsh, lang, Op, Rs, Rsh, sd, state, statePast, typed, V } from "sd-logic";
import { expect, test } from "vitest";
import { count, trace, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const any = sd("any", typed());
const change = lang({ requires: [x, x.past(2, V(0)).as("before")], logic: ({ x, before }) => x - before });
const rsh = [1, 2, 7].reduce(
  (past, n) => past.addState(Rs.empty.set(x, n).set(y, 10)),
  Rsh.create({ minDefaultLength: 3 }),
);

test("a lang executes alone, maps and combines", () => {
  const sum = lang({ requires: [change.map((n) => n * 2).as("twice"), y], logic: ({ twice, y }) => twice + y });
  expect([change.execute(rsh), sum.execute(rsh)]).toEqual([6, 22]);
  expect(Object.fromEntries(sum.dependencies())).toEqual({ x: 2, y: 0 });
});

test("a model keeps the history that a nested lang needs", () => {
  expect(trace([count, writer(y, [change.as("change")], ({ change }) => change)], y, 4)).toEqual([10, 11, 2, 2]);
});

test("executing on a history that lacks a read names it", () => {
  expect(() => change.execute(Rsh.create())).toThrow(refusal("Sd_not_found", '"x" this tick'));
  expect(() => change.execute({})).toThrow(refusal("Invalid_argument", "an Rsh"));
});

test("state and statePast give just their dimensions", () => {
  const reader = writer(any, [state([x]), statePast([x], 1).as("old")], ({ state, old }) => `${state} ${old}`);
  expect(trace([count, writer(y, [], () => 0), reader], any, 2)).toEqual(["{x: 10} {}", "{x: 11} {x: 10}"]);
});

test("fullRsh has what is kept, and of this tick only what is estimated", () => {
  const machine = [count, writer(any, [fullRsh()], ({ rsh }) => rsh), writer(y, [x.past(1, Op)], () => 0)];
  const histories = trace(machine, any, 3).map((past) => [past.find(x), past.findPast(1, x), past.mem(y)]);
  expect(histories).toEqual([
    [10, undefined, false],
    [11, 10, false],
    [12, 11, false],
  ]);
});

test("clock follows periodMs", () => {
  expect(trace([writer(any, [clock], ({ clock }) => clock)], any, 3, { periodMs: 2.5 }).at(-1)).toEqual({
    tick: 2,
    timeMs: 5,
    dtMs: 2.5,
  });
});

test("a shared key, a bare lang and a promise are refused", () => {
  expect(() => lang({ requires: [x, x.past(1, Op)], logic() {} })).toThrow(refusal("Duplicate_key", '"x"'));
  expect(() => lang({ requires: [change], logic() {} })).toThrow(refusal("Invalid_argument", 'someLang.as("key")'));
  const late = lang({ requires: [], logic: () => Promise.reject(new Error("late")) });
  expect(() => trace([writer(any, [late.as("late")], () => 0)], any, 1)).toThrow(refusal("Async_logic"));
});
