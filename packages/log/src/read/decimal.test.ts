import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimals } from "./decimal.js";

const decimals = new Decimals();

function misread(text) {
  const value = decimals.read(Buffer.from(`:${text},`), 1);
  return !Object.is(value, JSON.parse(text)) || decimals.end !== text.length + 1;
}

const sample = (arbitrary) => fc.sample(fc.noBias(arbitrary), { seed: 5, numRuns: 20_000 });

test("any double comes back to the bit", () => {
  const everyday = fc.tuple(fc.maxSafeInteger(), fc.integer({ min: -24, max: 6 })).map(([n, e]) => (n / 3) * 10 ** e);
  const doubles = [...sample(everyday), ...sample(fc.double({ noNaN: true, noDefaultInfinity: true }))];
  expect(doubles.map(String).filter(misread)).toEqual([]);
});

test("digits round as JSON.parse rounds them, at ties too", () => {
  const ties = sample(fc.bigInt(2n ** 52n, 2n ** 53n)).flatMap((n) => [
    `${n}.5`,
    `${n}.49`,
    `${n}.51`,
    `${2n * n + 1n}`,
  ]);
  const edges = [
    "0",
    "-0",
    "0.000001",
    "1e21",
    "5e-324",
    "9007199254740991.5",
    "999999999999999999",
    "0.1000000000000000055511",
  ];
  expect([...ties, ...edges].filter(misread)).toEqual([]);
});

test.each(["", '"a"', "{", "-", "null", "1.2.3"])("%j is no number", (text) => {
  expect(decimals.read(Buffer.from(`${text},`), 0)).toBeNaN();
});
