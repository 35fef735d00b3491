import { expect, test } from "vitest";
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
