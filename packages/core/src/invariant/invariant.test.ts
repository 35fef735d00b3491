import { dynamicModel, instance, invariant, output, Rs, Rsh, sd, subsystem, typed, V } from "sd-logic";
import { expect, test, vi } from "vitest";
import { count, follow, writer, x } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const small = invariant({ name: "small", requires: [x, x.past(1, V(0)).as("before")], holds: ({ x }) => x < 12 });

test.each(["safe", "warnings", "unsafe"])("under %s it fails the tick before a later output writes", (safety) => {
  const write = vi.fn();
  const machine = dynamicModel([count, small, output({ name: "motor", requires: [x], write })], { safety }).start();
  follow(machine, x, 2);
  expect(() => machine.tick()).toThrow(
    refusal("Invariant_broken", "small does not hold on tick 2: x = 12, before = 11.", { node: "small", tick: 2 }),
  );
  expect([machine.ticks, write.mock.calls.length]).toEqual([2, 2]);
});

test("it has its full name within an instance, and runs alone", () => {
  const left = instance(subsystem({ name: "wheel", nodes: [count, small] }), { prefix: "left/" });
  expect(() => follow(dynamicModel([left]).start(), sd("left/x", Number), 3)).toThrow(
    /^Invariant_broken: left\S+small /,
  );
  expect(() => small.execute(Rsh.create().use(Rs.empty.set(x, 20)))).toThrow(refusal("Invariant_broken", "x = 20"));
});

const loop = { id: 1 };
loop.self = loop;

test.each([
  [{ x: Number.NaN, y: [-Infinity, "a"] }, {}, '{ x: NaN, y: [-Infinity, "a"] }'],
  [new Map([["a", 1n]]), {}, '[["a", 1n]]'],
  [new Float64Array(1000), {}, "[0, 0, 0, 0, 0, 0, 0, 0, …]"],
  [loop, {}, "{ id: 1, self: { id: 1, self: { id: 1, self: … } } }"],
  [0.5, { unit: "m", show: (value) => value.toFixed(2) }, "0.50 m"],
  [null, { show: (value) => value.x }, "null"],
])("value %# is shown as it is", (value, options, text) => {
  const v = sd("v", typed(), options);
  const never = invariant({ name: "never", requires: [v], holds: () => false });
  expect(() =>
    dynamicModel([writer(v, [], () => value), never])
      .start()
      .tick(),
  ).toThrow(`: v = ${text}.`);
});

test.each([
  [() => {}, "Invalid_value"],
  [() => 1, "Invalid_value"],
  [async () => true, "Async_logic"],
  [() => JSON.parse(""), "Node_failed"],
])("only true passes: %s", (holds, code) => {
  const machine = dynamicModel([invariant({ name: "odd", requires: [], holds })]).start();
  expect(() => machine.tick()).toThrow(refusal(code, "odd"));
});

test("its arguments and its wiring are checked", () => {
  expect(() => invariant({ name: "odd", requires: [] })).toThrow(refusal("Invalid_argument", "odd's holds"));
  expect(() => dynamicModel([small, count])).toThrow(refusal("Premature_sd_req", "small"));
});
