import { engineOf } from "@sd-logic/core/internal";
import { choose as chooseCase, dynamicModel, node, restore, sd, snapshot } from "sd-logic";
import { feed } from "sd-logic/testing";
import { expect, test } from "vitest";
import { refusal } from "../../../test/support/refusal.js";
import { vary } from "./index.js";
import { choose, variesOf } from "./internal.js";

const wind = sd("wind", Number, { range: [-9, 9] });
const gusts = vary({ name: "gusts", output: wind, range: [-5, 5], everyMs: 25 });
const drawn = (node, seed, ticks = 10) => feed(node, {}, { ticks, seed, periodMs: 10 }).wind;
const windy = dynamicModel([gusts], { periodMs: 10 });

const winds = (machine, length) =>
  Array.from({ length }, () => {
    machine.tick();
    return machine.get(wind);
  });

test("a value holds for everyMs, and follows from the seed", () => {
  const values = drawn(gusts, 1);
  expect(values.map((value) => values.indexOf(value))).toEqual([0, 0, 0, 3, 3, 5, 5, 5, 8, 8]);
  expect([0, 1, 2, 3].map(variesOf(engineOf(windy.start()).plan)[0].startOf)).toEqual([0, 3, 5, 8]);
  expect(drawn(gusts, 1)).toEqual(values);
  expect(drawn(gusts, 2)).not.toEqual(values);
});

test("values cover the range, and stay within it", () => {
  const values = drawn(gusts, 3, 2000);
  expect([Math.min(...values), Math.max(...values)].map((end) => Math.trunc(end * 10))).toEqual([-49, 49]);
});

test("with no everyMs, one option holds for the whole run", () => {
  const once = vary({ name: "once", output: wind, options: [1, 2, 3] });
  const runs = Array.from({ length: 20 }, (_, seed) => [...new Set(drawn(once, seed))].join());
  expect(new Set(runs)).toEqual(new Set(["1", "2", "3"]));
});

test("choices replace the seed's, in forks too, and a restored machine keeps the one in hand", () => {
  const machine = windy.start({ seed: 1 });
  choose(engineOf(machine), { gusts: [4, undefined, -4] });
  const seeded = drawn(gusts, 1);
  expect(winds(machine, 1)).toEqual([4]);
  expect(winds(machine.fork(), 5)).toEqual([4, 4, seeded[3], seeded[3], -4]);
  expect(winds(restore(windy, snapshot(machine)), 3)).toEqual([4, 4, seeded[3]]);
});

test.each([
  [{}, "neither a range nor options"],
  [{ range: [0, 1], options: [1] }, "both a range and options"],
  [{ options: [] }, "has no options"],
  [{ range: [1, 0] }, "has the range [1, 0]"],
  [{ range: [0, 10] }, `may give 10, but the range of "wind" is -9 to 9`],
  [{ options: ["calm"] }, `but "wind" is a number`],
  [{ range: [0, 1], everyMs: 0 }, "everyMs must be"],
  [{ range: [0, 1], everyMs: 5 }, "Give the model a periodMs"],
])("%j is refused", (spec, text) => {
  expect(() => dynamicModel([vary({ name: "v", output: wind, ...spec })])).toThrow(refusal("Invalid_argument", text));
});

test("in a case of a choose, it does not hold what another case gave", () => {
  const calm = node({ name: "calm", requires: [], estimates: [wind], logic: () => ({ wind: 9 }) });
  const weather = chooseCase({ name: "weather", by: sd("on", Boolean), cases: { true: gusts, false: calm } });
  const winds = (...on) => feed(weather, { on }, { periodMs: 10 }).wind;
  expect(winds(false, true, true)).toEqual([9, ...winds(true, true, true).slice(1)]);
});
