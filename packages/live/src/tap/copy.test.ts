import { expect, test } from "vitest";
import { Copier, TOO_LARGE } from "./copy.js";

const copy = (value, limit = 100) => structuredClone(new Copier().copy(value, limit));

test("any value becomes data that can cross to another thread", () => {
  class Pose {
    x = Number.NaN;
    turn = () => {};
  }
  const value = [new Pose(), Symbol("s"), new Map([[1n, new Set([new Date(5)])]]), new Uint8Array(99).subarray(0, 2)];
  expect(copy(value)).toEqual([
    { x: Number.NaN, turn: "(a function)" },
    "(a symbol)",
    new Map([[1n, new Set([new Date(5)])]]),
    [0, 0],
  ]);
  expect(Object.keys(copy(JSON.parse('{"__proto__": 1}')))).toEqual(["__proto__"]);
});

test("a cycle ends, and a large value is not walked", () => {
  const loop = {};
  loop.next = loop;
  expect(JSON.stringify(copy(loop))).toMatch(/^(\{"next":){16}"…"\}{16}$/);
  const copier = new Copier();
  for (const large of [new Float64Array(1e6), "x".repeat(1e4), Array(60).fill({ x: 1, y: 2 })]) {
    expect(copier.copy(large, 100)).toBe(TOO_LARGE);
    expect(copier.parts).toBeLessThanOrEqual(100);
  }
});
