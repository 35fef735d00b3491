import { expect, test, vi } from "vitest";
import { refusal } from "../../../../test/support/refusal.js";
import { choose, clock, lang, model, node, sd, typed } from "../index.js";

const x = sd("x", Number);
const y = sd("y", typed());

/** A node that gives `odd` from tick `from` on. */
const turning = (from, odd) =>
  node({
    name: "n",
    requires: [clock],
    estimates: [x, y],
    logic: ({ clock }) => (clock.tick < from ? { x: 1, y: undefined } : odd),
  });

function failure(part, safety = "safe") {
  const machine = model([part], { safety }).start();
  try {
    while (machine.ticks < 3000) machine.tick();
  } catch (error) {
    // It fails again, since a failed tick changes nothing.
    expect(() => machine.tick()).toThrow(error.message);
    return error;
  }
  return undefined;
}

test.each([
  [{ x: 1 }, "Missing_sd"],
  [{ y: 1, z: 1 }, "Missing_sd"],
  [undefined, "Missing_sd"],
  [{ x: "1", y: 1 }, "Invalid_value"],
  [Promise.resolve(), "Async_logic"],
])("%o is caught on any tick", (odd, code) =>
  expect(failure(turning(100, odd))).toEqual(refusal(code, "", { tick: 100 })),
);

test("an extra key is caught on early runs and periodic ones, and always under strict", () => {
  const extra = { x: 1, y: 1, z: 1 };
  expect(failure(turning(5, extra))).toEqual(refusal("Extra_sd", "", { tick: 5 }));
  expect(failure(turning(100, extra))).toEqual(refusal("Extra_sd", "", { tick: 997 }));
  expect(failure(turning(100, extra), "strict")).toEqual(refusal("Extra_sd", "", { tick: 100 }));
});

test("a node that first runs late has its early runs then", () => {
  const by = lang({ requires: [clock], logic: ({ clock }) => (clock.tick < 100 ? "a" : "b") });
  const cases = { a: turning(Infinity), b: turning(103, { x: 1, y: 1, z: 1 }) };
  expect(failure(choose({ name: "mode", by, cases }))).toEqual(refusal("Extra_sd", "", { tick: 103 }));
});

test("a model that has been started many times still counts its early runs", () => {
  const often = model([turning(5, { x: 1, y: 1, z: 1 })]);
  for (let starts = 0; starts < 50; starts++) {
    const machine = often.start();
    expect(() => {
      while (machine.ticks < 9) machine.tick();
    }).toThrow(refusal("Extra_sd", "", { tick: 5 }));
  }
});

test.each([
  ["a field that becomes an object", { a: 1, b: { c: 1 } }],
  ["another key in place of one", { a: 1, c: { c: 1 } }],
  ["one key more", { a: 1, b: 1, c: { c: 1 } }],
  ["an array", [{ c: 1 }, 1]],
])("a value that leaves its usual shape is frozen whole: %s", async (_, odd) => {
  const shaping = node({
    name: "n",
    requires: [clock],
    estimates: [y],
    logic: ({ clock }) => ({ y: clock.tick < 40 ? { a: 1, b: clock.tick } : structuredClone(odd) }),
  });
  const machine = await model([shaping], { keep: 1 }).run({ ticks: 41 });
  const objects = [machine.get(y, 1), machine.get(y), ...Object.values(machine.get(y))];
  expect(objects.filter((it) => !Object.isFrozen(it))).toEqual([]);
});

test.skipIf(process.execArgv.includes("--disallow-code-generation-from-strings"))(
  "a large model generates its code in its first start, and not in a tick or a later start",
  () => {
    const nodes = Array.from({ length: 100 }, (_, i) =>
      node({ name: `n${i}`, requires: [], estimates: [sd(`d${i}`, Number).as("d")], logic: () => ({ d: i }) }),
    );
    const large = model(nodes);
    const generated = vi.spyOn(globalThis, "Function");
    const machine = large.start();
    expect(generated).toHaveBeenCalled();
    generated.mockClear();
    while (machine.ticks < 2000) machine.tick();
    large.start().tick();
    expect(generated).not.toHaveBeenCalled();
    generated.mockRestore();
  },
);
