import { checkNodes, dynamicModel, Last, Op, SafeLast, sd, typed, Unsafe, V } from "sd-logic";
import * as valibot from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { count, follow, trace, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const any = sd("any", typed());
const seen = (entry, ticks) => trace([count, writer(any, [entry.as("it")], ({ it }) => it)], any, ticks);

describe("past", () => {
  test.each([
    ["V", V(-1), [-1, -1, 10, 11]],
    ["SafeLast", SafeLast(-1), [-1, 10, 10, 11]],
    ["Last", Last, [10, 10, 10, 11]],
    ["Op", Op, [undefined, undefined, 10, 11]],
  ])("falls back by %s", (_, fallback, expected) => expect(seen(x.past(2, fallback), 4)).toEqual(expected));

  test("with Unsafe names the node, the dimension and the tick", () => {
    expect(() => seen(x.past(2, Unsafe), 1)).toThrow(
      refusal("Sd_not_found", "2 ticks back", { node: "set any", sd: "x", tick: 0 }),
    );
  });

  test.each([undefined, null, Number.NaN, 0, -0, false, ""])("takes %s as a value, not as none", (value) => {
    const stored = sd("stored", typed());
    for (const fallback of [V("default"), SafeLast("default")]) {
      const nodes = [writer(stored, [], () => value), writer(any, [stored.past(1, fallback)], ({ stored }) => stored)];
      expect(trace(nodes, any, 2)).toEqual(["default", value]);
    }
  });

  test("reaches the deepest history allowed", () => {
    const machine = dynamicModel([count, writer(y, [x.past(1_000_000, V(-1))], ({ x }) => x)]).start();
    while (machine.ticks < 999_999) machine.tick();
    expect(follow(machine, y, 3)).toEqual([-1, 10, 11]);
  });

  test("refuses more history in all than a machine could allocate", () => {
    const nodes = Array.from({ length: 101 }, (_, i) => writer(sd(`d${i}`, Number), [], () => i));
    expect(dynamicModel(nodes.slice(1), { keep: 1_000_000 }).nodes).toHaveLength(100);
    expect(() => dynamicModel(nodes, { keep: 1_000_000 })).toThrow(
      refusal("Invalid_argument", "the sum of a model's depths must be a whole number from 0 to 100000000"),
    );
  });

  test.each([-1, 1.5, Number.NaN, Infinity, "1", undefined, 1_000_001])("refuses a depth of %s", (depth) => {
    expect(() => x.past(depth, Op)).toThrow(
      refusal("Invalid_argument", 'the depth of "x".past must be a whole number from 0 to 1000000'),
    );
    expect(() => x.history(depth)).toThrow(refusal("Invalid_argument", "history"));
  });

  test.each([0, undefined, null, V])("refuses a fallback of %s", (fallback) => {
    expect(() => x.past(1, fallback)).toThrow(refusal("Invalid_argument", "V(value)"));
  });
});

test("history has this tick's value only once it is estimated, and nothing past its depth", () => {
  const reader = writer(any, [x.history(1)], ({ x }) => [x(0), x(1), x(2)]);
  expect(trace([count, reader], any, 3).at(-1)).toEqual([12, 11, undefined]);
  expect(trace([reader, count], any, 3).at(-1)).toEqual([undefined, 11, undefined]);
});

describe("names", () => {
  test.each([
    "constructor",
    "toString",
    "then",
    "0",
    "light on",
    "a\"b'c`$d\\",
    "line\nbreak\u2028",
    "*/ throw 1 /*",
    "速度",
  ])("%j works", (name) => {
    const odd = sd(name, Number);
    const nodes = [writer(odd, [odd.past(1, V(0))], (args) => args[name] + 1), writer(y, [odd], (args) => args[name])];
    expect(trace(nodes, y, 2)).toEqual([1, 2]);
    expect(checkNodes(nodes.slice(1))).toMatchObject([{ code: "Never_written_req", sd: name }]);
  });

  test.each(["", "__proto__", 1, undefined, Symbol("x")])("%s is refused", (name) => {
    expect(() => sd(name, Number)).toThrow(refusal("Invalid_argument", "name"));
    expect(() => x.as(name)).toThrow(refusal("Invalid_argument", "key"));
  });

  test("two dimensions with one name are the same", () => {
    expect(trace([count, writer(y, [sd("x", Number)], ({ x }) => x)], sd("y", Number), 1)).toEqual([10]);
  });
});

describe("kinds", () => {
  const store = (kind, value) => {
    const target = sd("pose", kind);
    return trace([writer(target, [], () => value)], target, 1)[0];
  };

  test.each([
    [Number, 1, "1", 'expected number, got "1"'],
    [Boolean, false, 0, "expected boolean, got 0"],
    [String, "", null, "expected string, got null"],
    [z.object({ at: z.object({ x: z.number() }) }), { at: { x: 1 } }, { at: { x: "1" } }, "at.x: "],
    [valibot.object({ at: valibot.array(valibot.number()) }), { at: [1] }, { at: [1, "2"] }, "at.1: "],
  ])("a value is checked against kind %#", (kind, good, bad, text) => {
    expect(store(kind, good)).toEqual(good);
    expect(() => store(kind, bad)).toThrow(refusal("Invalid_value", text, { node: "set pose", sd: "pose" }));
  });

  test("a schema may be a function, as ArkType's are", async () => {
    const { type } = await import("arktype");
    expect(store(type("number > 0"), 1)).toBe(1);
    expect(() => store(type("number > 0"), -1)).toThrow(refusal("Invalid_value", "positive"));
  });

  test("an asynchronous schema is refused", () => {
    expect(() =>
      store(
        z.number().refine(async () => true),
        1,
      ),
    ).toThrow(refusal("Invalid_value", "asynchronous"));
  });

  test.each([undefined, Object, Date, typed, "number"])("%s is no kind", (kind) => {
    expect(() => sd("a", kind)).toThrow(refusal("Invalid_argument", 'the kind of "a"'));
  });
});

test("copy keeps the past of a buffer that its producer reuses", () => {
  const buffer = new Uint8Array(1);
  const frame = sd("frame", typed(), { copy: (bytes) => bytes.slice() });
  const camera = writer(frame, [], () => buffer.fill(buffer[0] + 1));
  expect(trace([camera, writer(y, [frame.past(1, Op)], ({ frame }) => frame?.[0] ?? 0)], y, 3)).toEqual([0, 1, 2]);
});

test("a misspelt option is refused", () => {
  expect(() => sd("a", Number, { units: "m" })).toThrow(refusal("Invalid_argument", '"units"'));
});
