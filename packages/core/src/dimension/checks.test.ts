import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { refusal } from "../../../../test/support/refusal.js";
import { model, node, Rsh, sd, V } from "../index.js";

const writer = (d, get) => node({ name: "writer", requires: [], estimates: [d], logic: () => ({ d: get() }) });

/** What is stored for `value`, given on a tick late enough to run as generated code. */
function stored(d, value, good = value, options = {}) {
  let next = good;
  const machine = model([writer(d, () => next)], options).start();
  for (let i = 0; i < 20; i++) machine.tick();
  next = value;
  machine.tick();
  return machine.get(d);
}

describe("range", () => {
  const d = sd("d", Number, { range: [-1, 1] });

  test.each([-1, -0, 1])("takes %d", (value) => expect(stored(d, value)).toBe(value));

  test.each([1.0001, -2, Number.NaN, Infinity])("refuses %d at the node that gives it", (value) => {
    const refused = refusal("Invalid_value", `expected -1 to 1, got ${value}`, { node: "writer", sd: "d" });
    expect(() => stored(d, value, 0)).toThrow(refused);
    expect(() => stored(d, value)).toThrow(refused);
    expect(() => writer(d, () => value).execute(Rsh.create())).toThrow(refused);
  });

  test("with no ends refuses just NaN", () => {
    const any = sd("d", Number, { range: [-Infinity, Infinity] });
    expect(stored(any, -Infinity)).toBe(-Infinity);
    expect(() => stored(any, Number.NaN, 0)).toThrow(refusal("Invalid_value"));
  });

  test("holds when only a reader declares it", () => {
    const reader = node({ name: "reader", requires: [d], estimates: [], logic: () => {} });
    const machine = model([writer(sd("d", Number), () => 2), reader]).start();
    expect(() => machine.tick()).toThrow(refusal("Invalid_value", "", { node: "writer" }));
  });

  test("follows the safety level", () => {
    const onWarning = vi.fn();
    expect(stored(d, 2, 0, { safety: "warnings", onWarning })).toBe(2);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(refusal("Invalid_value"));
    expect(stored(d, 2, 0, { safety: "unsafe" })).toBe(2);
  });

  test.each([[[1, 0]], [[0]], [["0", "1"]], [[0, Number.NaN]], [null]])("may not be %j", (range) =>
    expect(() => sd("d", Number, { range })).toThrow(refusal("Invalid_argument", 'the range of "d"')),
  );

  test("is for numbers", () => expect(() => sd("d", String, { range: [0, 1] })).toThrow(refusal("Invalid_argument")));
});

describe("a schema", () => {
  test.each([
    [z.coerce.number(), "5", 5],
    [z.string().transform((text) => text.length), "four", 4],
    [z.object({ gain: z.number().default(1) }), {}, { gain: 1 }],
    [z.array(z.object({ at: z.coerce.date() })), [{ at: 0 }], [{ at: new Date(0) }]],
    [z.map(z.string(), z.coerce.number()), new Map([["a", "1"]]), new Map([["a", 1]])],
    [z.array(z.number()).transform((list) => new Set(list)), [1], new Set([1])],
    [z.array(z.number()).transform((list) => ({ ...list })), [1], { 0: 1 }],
    [v.optional(v.number(), 3), undefined, 3],
  ])("gives readers what it makes of a value (%#)", (kind, given, made) =>
    expect(stored(sd("d", kind), given)).toStrictEqual(made),
  );

  test("leaves a value that it only checks as the same object", () => {
    const given = { list: [{ a: 1, more: 2 }], when: new Date(1) };
    const kind = z.object({ list: z.array(z.object({ a: z.number() })), when: z.date() });
    expect(stored(sd("d", kind), given)).toBe(given);
  });

  test("converts before the range is judged", () => {
    const d = sd("d", z.coerce.number(), { range: [0, 9] });
    expect(stored(d, "5")).toBe(5);
    expect(() => stored(d, "10")).toThrow(refusal("Invalid_value", "got 10"));
  });

  test.each([
    [[], "(its schema refuses it)"],
    [[{ message: "bad", path: [{ key: "a" }, { key: null }, 0] }], "(a.0: bad)"],
    [[{ message: "bad", path: [Symbol("s")] }], "(Symbol(s): bad)"],
  ])("is quoted readably (%#)", (issues, text) => {
    const d = sd("d", { "~standard": { validate: () => ({ issues }) } });
    expect(() => stored(d, 1)).toThrow(refusal("Invalid_value", text));
  });

  test("whose check throws is not just called asynchronous", () => {
    const kind = z.any().refine((value) => value.a.b);
    expect(() => stored(sd("d", kind), {})).toThrow(refusal("Invalid_value", "threw"));
  });
});

test("execute warns of a history that can never reach a read", () => {
  const d = sd("d", Number);
  const sum = node({ name: "sum", requires: [d.past(2, V(0))], estimates: [d], logic: ({ d }) => ({ d: d + 1 }) });
  const onWarning = vi.fn();
  sum.execute(Rsh.create({ defaultLength: 3 }), { onWarning });
  expect(onWarning).not.toHaveBeenCalled();
  expect(sum.execute(Rsh.create({ defaultLength: 2 }), { onWarning }).find(d)).toBe(1);
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(refusal("Sd_not_found", "feed", { node: "sum", sd: "d" }));
});
