import fc from "fast-check";
import { checkNodes, dynamicModel, model, node, Op, sd, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { count, follow, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const double = writer(y, [x], ({ x }) => 2 * x);
const d = (i) => sd(`d${i}`, Number);
const needing = (i, needs) =>
  node({ name: `n${i}`, requires: needs.map(d), estimates: [d(i)], logic: () => ({ [`d${i}`]: i }) });

test("model checks again when it is created", () => {
  const message = 'Premature_sd_req: set y requires "x" before set x estimates it. Move set x up.';
  const problem = { code: "Premature_sd_req", node: "set y", sd: "x", message };
  expect(checkNodes([double, count])).toEqual([problem]);
  expect(() => model([double, count])).toThrow(expect.objectContaining({ ...problem, problems: [problem] }));
});

test("checkNodes gives every problem, in the list's order", () => {
  const stranger = writer(d(0), [d(1).past(1, Op), sd("x", String)], () => 0);
  expect(checkNodes([count, stranger, count]).map(({ code, node, sd }) => [code, node, sd])).toEqual([
    ["Never_written_req", "set d0", "d1"],
    ["Duplicate_node", "set x", undefined],
    ["Overwriting_sd_estimate", "set x", "x"],
  ]);
  expect(checkNodes([count, stranger])).toContainEqual(
    expect.objectContaining({ code: "Conflicting_sd_type", sd: "x" }),
  );
});

test("a cycle lists just its members", () => {
  const [first] = checkNodes([needing(0, [3, 1]), needing(1, []), needing(2, [0]), needing(3, [0]), needing(4, [2])]);
  expect(first.message).toContain("in a cycle that no order can mend (n0, n3). Read a past value");
});

test("a read is called a cycle just when the writer needs the reader", () => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(5), { maxLength: 2 }), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(graphs, (needs) => {
      const reaches = (from, to, left = 6) =>
        from === to || (left > 0 && needs[from].some((next) => reaches(next, to, left - 1)));
      const expected = needs.flatMap((list, i) =>
        list.filter((j) => j >= i).map((j) => [`n${i}`, `d${j}`, reaches(j, i)]),
      );
      const found = checkNodes(needs.map((list, i) => needing(i, list)));
      expect(found.map(({ node, sd, message }) => [node, sd, message.includes("cycle")])).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test("a cycle of 12,000 nodes overflows no stack", () => {
  const ring = Array.from({ length: 12_000 }, (_, i) => needing(i, [(i + 11_999) % 12_000]));
  expect(() => dynamicModel(ring)).toThrow(refusal("Premature_sd_req", "n7, ...)"));
});

test.each([undefined, null, {}, x, () => {}])("%s in the list is named by its position", (stranger) => {
  expect(() => dynamicModel([count, stranger])).toThrow(refusal("Invalid_argument", "nodes[1] must be a node"));
  expect(checkNodes([count, stranger])).toMatchObject([{ code: "Invalid_argument", node: "nodes[1]" }]);
  expect(checkNodes(stranger)).toMatchObject([{ code: "Invalid_argument" }]);
});

test.each([
  [{ periodMs: -1 }, "periodMs"],
  [{ periodMs: Number.NaN }, "periodMs"],
  [{ safety: "off" }, "safety"],
  [{ keep: 1.5 }, "keep"],
  [{ keep: 1_000_001 }, "keep"],
  [{ keep: { z: 1 } }, "estimated by a node"],
  [{ guards: { x: true } }, 'the guard of "x"'],
  [{ period: 20 }, '"period"'],
  [null, "an object"],
])("the options %j are refused", (options, text) => {
  expect(() => dynamicModel([count], options)).toThrow(refusal("Invalid_argument", text));
});

test("a model is not changed by its list or its machines", () => {
  const list = [count];
  const made = dynamicModel(list);
  list.push(double);
  made.start().tick();
  expect([made.nodes.length, made.start().ticks, Object.isFrozen(made)]).toEqual([1, 0, true]);
});

test("a guard checks its dimension", () => {
  const machine = dynamicModel([count], { guards: { x: (value) => (value > 10 ? "too big" : undefined) } }).start();
  machine.tick();
  expect(() => machine.tick()).toThrow(refusal("Invalid_value", "too big", { sd: "x", tick: 1 }));
});

describe("under warnings", () => {
  test("each problem is said once, and the model runs", () => {
    const codes = [];
    const sloppy = node({
      name: "sloppy",
      requires: [d(0).past(1, V(7))],
      estimates: [y],
      logic: ({ d0 }) => ({ y: d0, z: 1 }),
    });
    const machine = dynamicModel([sloppy], { safety: "warnings", onWarning: ({ code }) => codes.push(code) }).start();
    expect(follow(machine, y, 3)).toEqual([7, 7, 7]);
    expect(codes).toEqual(["Never_written_req", "Extra_sd"]);
  });

  test.each(["warnings", "unsafe"])("a premature read gets no stale value (%s)", (safety) => {
    const machine = dynamicModel([double, count], { safety, onWarning() {} }).start();
    expect(() => machine.tick()).toThrow(refusal("Sd_not_found", '"x" this tick'));
  });
});
