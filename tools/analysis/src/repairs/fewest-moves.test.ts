import fc from "fast-check";
import { expect, test } from "vitest";
import { fewestMoves } from "./fewest-moves.js";

const range = (n) => [...Array(n).keys()];

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));

const isValid = (needs, order) => order.every((entry, at) => needs[entry].every((other) => order.indexOf(other) < at));

/** The entries outside a longest increasing subsequence are those that moved. */
function movesOf(order) {
  const longest = [];
  for (const entry of order) longest.push(1 + Math.max(0, ...longest.filter((_, before) => order[before] < entry)));
  return order.length - Math.max(0, ...longest);
}

/** A shuffled list of up to `size` entries, with no cycle. */
const acyclic = (size) =>
  fc
    .integer({ min: 1, max: size })
    .chain((n) =>
      fc.tuple(
        fc.shuffledSubarray(range(n), { minLength: n }),
        fc.array(fc.tuple(fc.nat(n - 1), fc.nat(n - 1)), { maxLength: 2 * n, size: "max" }),
      ),
    )
    .map(([rank, pairs]) =>
      rank.map((_, entry) => pairs.flatMap(([a, b]) => (a === entry && rank[b] < rank[a] ? b : []))),
    );

test("no valid order moves fewer entries", () => {
  const all = range(8).map((n) => permutations(range(n)));
  fc.assert(
    fc.property(acyclic(7), (needs) => {
      const best = Math.min(...all[needs.length].filter((order) => isValid(needs, order)).map(movesOf));
      const { positions, moved } = fewestMoves(needs);
      expect([isValid(needs, positions), movesOf(positions), moved.size]).toEqual([true, best, best]);
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("a long list comes out whole and valid, and only the moved entries change order", () => {
  fc.assert(
    fc.property(acyclic(80), (needs) => {
      const { positions, moved } = fewestMoves(needs);
      const stays = (entry) => !moved.has(entry);
      expect(positions.toSorted((a, b) => a - b)).toEqual(range(needs.length));
      expect(isValid(needs, positions)).toBe(true);
      expect(positions.filter(stays)).toEqual(range(needs.length).filter(stays));
    }),
    { seed: 2, numRuns: 200 },
  );
});

test.each([
  ["moves the writer up, given the choice", [[2], [], []], [2, 0, 1]],
  ["moves one reader down rather than two writers up", [[1, 2], [], [], []], [1, 2, 0, 3]],
  ["moves each writer no further than it must", [[4], [], [3], [], []], [4, 0, 1, 3, 2]],
  ["leaves a valid list alone", [[], [0], [], [1]], [0, 1, 2, 3]],
])("%s", (_, needs, positions) => {
  expect(fewestMoves(needs).positions).toEqual(positions);
});

test("a cycle has no order", () => {
  expect(fewestMoves([[1], [2], [0]])).toBeUndefined();
  expect(fewestMoves([[0]])).toBeUndefined();
});

test("a reversed chain of 2,000 is turned round", () => {
  const needs = range(2000).map((entry) => (entry < 1999 ? [entry + 1] : []));
  expect(fewestMoves(needs).positions).toEqual(range(2000).reverse());
});
