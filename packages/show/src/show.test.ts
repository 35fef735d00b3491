import { expect, test } from "vitest";
import { abbreviated, show } from "./show.js";

test.each([
  [-0, "-0"],
  [2n ** 64n, "18446744073709551616n"],
  [{ a: [1, undefined], "b c": null }, '{a: [1, undefined], "b c": null}'],
  [new Map([["k", new Set([Number.NaN])]]), 'Map {"k" => Set [NaN]}'],
  [new Date(0), 'Date("1970-01-01T00:00:00.000Z")'],
])("show writes %o exactly", (value, text) => expect(show(value, 100)).toBe(text));

test("show says how much it leaves out", () => {
  expect(show(new Uint8Array(1000), 10)).toBe("[0, 0, 0, 0, … 996 more]");
});

test("abbreviated rounds numbers, but not digits in text or before the point", () => {
  expect(abbreviated(show({ x: 1 / 3, t: 1700000000.123, s: "0.123456789" }, 100), 100)).toBe(
    '{x: 0.3333, t: 1700000000.1, s: "0.123456789"}',
  );
});
