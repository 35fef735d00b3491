import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { decodeValue } from "./decode.js";
import { encodeValue, MAX_NESTING } from "./encode.js";

const encode = (value) => encodeValue(value, "d", 7);
const through = (value) => decodeValue(JSON.parse(JSON.stringify(encode(value))));
const nested = (levels, leaf) => (levels === 0 ? leaf : [nested(levels - 1, leaf)]);

afterEach(() => vi.unstubAllGlobals());

test.each([
  [1.5, 1.5],
  ["NaN", "NaN"],
  [null, null],
  [NaN, { $: "NaN" }],
  [-Infinity, { $: "-Infinity" }],
  [-0, { $: "-0" }],
  [undefined, { $: "undefined" }],
  [-(2n ** 70n), { $: "bigint", v: "-1180591620717411303424" }],
  [new Date(5), { $: "Date", v: 5 }],
  [new Set([1, NaN]), { $: "Set", v: [1, { $: "NaN" }] }],
  [new Map([[{ a: 1 }, 2]]), { $: "Map", v: [[{ a: 1 }, 2]] }],
  [Uint16Array.of(1, 258), { $: "Uint16Array", v: "AQACAQ==" }],
  [Buffer.from("hi"), { $: "Buffer", v: "aGk=" }],
  [{ $: "NaN" }, { $: "Object", v: [["$", "NaN"]] }],
  [new Array(1), [{ $: "hole" }]],
])("%o has its documented encoding, and comes back", (value, data) => {
  expect(encode(value)).toStrictEqual(data);
  expect(through(value)).toStrictEqual(value);
});

test("any mix of the supported kinds comes back", () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
    stringUnit: "binary",
    key: fc.oneof(fc.string(), fc.constantFrom("$", "v", "__proto__", "toJSON")),
  });
  fc.assert(
    fc.property(anything, (value) => {
      expect(through(value)).toStrictEqual(value);
      expect(JSON.stringify(encode(through(value)))).toBe(JSON.stringify(encode(value)));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("a __proto__ key stays a key, and a missing prototype stays missing", () => {
  const back = through(JSON.parse('{"__proto__":{"polluted":1}}'));
  expect([Object.keys(back), back.polluted]).toEqual([["__proto__"], undefined]);
  expect(Object.getPrototypeOf(through(Object.create(null)))).toBe(null);
});

test("a view holds only its own part of a buffer, with or without Node's Buffer", () => {
  const view = Float64Array.from({ length: 3000 }, (_, i) => i / 7).subarray(5, 2500);
  const data = encode(view);
  vi.stubGlobal("Buffer", undefined);
  const portable = encode(view);
  vi.unstubAllGlobals();
  expect(portable).toEqual(data);
  expect(decodeValue(data)).toEqual(view);
});

test("values from another realm are known", () => {
  const foreign = runInNewContext("({ list: [new Map([[1, new Date(2)]]), Int8Array.of(-3)] })");
  expect(through(foreign)).toStrictEqual({ list: [new Map([[1, new Date(2)]]), Int8Array.of(-3)] });
});

const loop = { next: {} };
loop.next = loop;

test.each([
  [{ arm: [new (class Vector {})()] }, "an instance of class Vector at .arm[0]"],
  [new (class Ranges extends Array {})(), "an instance of class Ranges"],
  [new { Map: class {} }.Map(), "an instance of class Map"],
  [{ "on stop": () => {} }, 'a function at ["on stop"]'],
  [Symbol("s"), "a symbol"],
  [/x/, "an instance of RegExp"],
  [new ArrayBuffer(1), "an instance of ArrayBuffer"],
  [Object.create({ inherited: 1 }), "an instance of class unnamed"],
  [{ [Symbol("s")]: 1 }, "an object with a symbol key"],
  ["ab".match(/b/), "an array with named properties"],
  [Object.assign(new Map(), { a: 1 }), "a Map with named properties"],
  [loop, "a cycle"],
])("what would not come back is refused by name (%#)", (value, words) => {
  expect(() => encode(value)).toThrow(`Invalid_value: "d" holds ${words}`);
});

test("all that nests no deeper than the limit is read back", () => {
  expect(through(nested(MAX_NESTING, new Date(NaN)))).toEqual(nested(MAX_NESTING, new Date(NaN)));
  expect(() => encode(nested(MAX_NESTING + 1, {}))).toThrow("more than 200 levels");
});

test.each([{ $: "Function", v: "" }, { $: "Map", v: 1 }, { $: "bigint" }, { $: "Float64Array", v: "AQ==" }, NaN])(
  "%o is not decoded",
  (data) => expect(() => decodeValue(data)).toThrow(),
);
