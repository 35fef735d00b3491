import fc from "fast-check";
import { clock, dynamicModel, every, input, instance, lang, param, sd, states, subsystem, V } from "sd-logic";
import { feed } from "sd-logic/testing";
import { describe, expect, test } from "vitest";
import { refusal } from "../../../test/support/refusal.js";
import { above, always, and, below, eventually, goal, implies, not, or, rule } from "./index.js";

const [x, speed] = [sd("x", Number), sd("speed", Number, { unit: "m/s" })];
const [estop, away] = [sd("estop", Boolean), sd("away", Boolean)];
const watched = (holds) => rule({ name: "r", holds, enforce: false });
const margins = (node, values, periodMs = 10) => feed(node, values, { periodMs })["r/margin"];

/** A model in which `values` give each of `sds`, and `r/margin` after each tick. */
function run(node, sds, values) {
  const read = ({ clock }) => Object.fromEntries(sds.map(({ name }) => [name, values[name][clock.tick]]));
  const source = input({ name: "source", requires: [clock], estimates: sds, read });
  const machine = dynamicModel([source, node], { periodMs: 10 }).start();
  return values[sds[0].name].map(() => {
    machine.tick();
    return machine.history().find(sd("r/margin", Number));
  });
}

describe("margins", () => {
  test("a window of any width gives the extreme of its ticks, NaN included", () => {
    const value = fc.oneof({ weight: 30, arbitrary: fc.integer({ min: -99, max: 99 }) }, fc.constant(Number.NaN));
    const given = [fc.array(value, { minLength: 90, maxLength: 90 }), fc.nat(5), fc.nat(25), fc.boolean()];
    const property = fc.property(...given, (xs, from, more, isAlways) => {
      const [to, operator, extreme] = [from + more, ...(isAlways ? [always, Math.min] : [eventually, Math.max])];
      const expected = xs.map((_, t) => (t < to ? Infinity : extreme(...xs.slice(t - more, t + 1))));
      expect(margins(watched(operator(above(x, 0), [from * 10, to * 10])), { x: xs })).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
  });

  test("booleans, past reads, langs and parameters are sources", () => {
    const limit = param("limit", 5);
    const doubled = lang({ requires: [x], logic: ({ x }) => 2 * x });
    expect(margins(watched(not(estop)), { estop: [true, false] })).toEqual([-Infinity, Infinity]);
    expect(margins(watched(above(x, x.past(1, V(0)))), { x: [1, 4, 2] })).toEqual([1, 3, -2]);
    expect(margins(watched(below(doubled, limit)), { x: [1, 4] })).toEqual([3, -3]);
  });

  test("a window takes the ticks within it, whatever rounding does", () => {
    const xs = { x: [9, 8, 7, 6, 5] };
    expect(margins(watched(always(above(x, 0), [0, 0.3])), xs, 0.1).slice(2)).toEqual([Infinity, 6, 5]);
    expect(margins(watched(eventually(above(x, 0), [5, 29])), xs).slice(1)).toEqual([Infinity, 8, 7, 6]);
  });
});

describe("among the other parts", () => {
  const low = watched(always(above(x, 0), [0, 20]));
  const xs = [1, 2, 3, 4, 5, 6, 7, 8, 9];

  test("under a rate, it sees its own ticks", () => {
    expect(margins(every(2, low), { x: xs })).toEqual([Infinity, Infinity, 1, 1, 3, 3, 5, 5, 7]);
  });

  test("a subsystem and an instance change no margin", () => {
    const copy = instance(subsystem({ name: "group", nodes: [low] }), { prefix: "left/", bind: { x: speed } });
    expect(feed(copy, { speed: xs }, { periodMs: 10 })["left/r/margin"]).toEqual(margins(low, { x: xs }));
  });

  const mission = (resume) =>
    states({
      name: "mission",
      output: sd("mode", String),
      initial: "on",
      states: {
        on: { run: low, resume, exits: [{ when: away, to: "off" }] },
        off: { exits: [{ when: lang({ requires: [away], logic: ({ away }) => !away }), to: "on" }] },
      },
    });
  const values = { x: xs, away: xs.map((n) => n === 5) };

  test("within a state, it starts afresh on each entry", () => {
    const expected = [Infinity, Infinity, 1, 2, undefined, Infinity, Infinity, 6, 7];
    expect(run(mission(false), [x, away], values)).toEqual(expected);
  });

  test("within a state that resumes, its time stands still", () => {
    expect(run(mission(true), [x, away], values)).toEqual([Infinity, Infinity, 1, 2, undefined, 3, 4, 6, 7]);
  });
});

describe("Rule_broken", () => {
  const broken = (holds, values) => () => feed(rule({ name: "r", holds }), values, { periodMs: 10 });

  test("says when the obligation began, and what was read", () => {
    const stops = implies(estop, eventually(below(speed, 0.05), [0, 20]));
    const message =
      "Rule_broken: r does not hold on tick 3, for the obligation that began on tick 1: estop = true on tick 1, " +
      "speed = 0.3 m/s on tick 2 (the nearest it came). The margin of implies(estop, eventually(below(speed, 0.05), [0, 20])) is -0.25.";
    expect(broken(stops, { estop: [false, true, false, false], speed: [0, 1, 0.3, 0.4] })).toThrow(
      refusal("Rule_broken", message, { node: "r", tick: 3 }),
    );
  });

  test("blames the worst part of an and, and every part of an or", () => {
    const parts = [above(x, 0), above(speed, 0)];
    expect(broken(and(...parts), { x: [-1], speed: [-2] })).toThrow(
      "tick 0: speed = -2 m/s. The margin of above(speed, 0) is -2.",
    );
    expect(broken(or(...parts), { x: [-1], speed: [-2] })).toThrow("tick 0: x = -1, speed = -2 m/s. The");
  });

  test("is for NaN too, but not for a margin of 0", () => {
    expect(broken(above(x, 0), { x: [0, Number.NaN] })).toThrow("tick 1: x = NaN.");
  });
});

test("a goal stays reached", () => {
  expect(
    feed(goal({ name: "g", reached: always(above(x, 2), [0, 10]) }), { x: [3, 1, 3, 4, 0] }, { periodMs: 10 }),
  ).toEqual({
    "g/margin": [-Infinity, -1, -1, 1, -2],
    "g/reached": [false, false, false, true, true],
  });
});

test.each([
  ["a number as a condition", () => watched(x), `"x" is not a boolean`],
  ["a boolean in a comparison", () => above(estop, 1), `"estop" is not a number`],
  ["a function as a condition", () => not(() => true), "the argument of not must be a condition"],
  ["NaN as a bound", () => below(x, Number.NaN), "the second argument of below must be a number"],
  ["an empty and", () => and(), "1 or more"],
  ["a window that is backwards", () => always(estop, [20, 10]), "but is [20, 10]"],
  ["an endless eventually", () => eventually(estop, [0, Infinity]), "use goal"],
  [
    "a window with no period",
    () => margins(watched(always(estop, [0, 5])), { estop: [] }, 0),
    "Give the model a periodMs",
  ],
  ["a window between ticks", () => margins(watched(always(estop, [1, 5])), { estop: [] }), "none falls in it"],
  ["too long a window", () => margins(watched(always(estop, [0, 1e12])), { estop: [] }), "Shorten its windows"],
])("%s is refused", (_, make, text) => expect(make).toThrow(refusal("Invalid_argument", text)));

test("a rule is wired like any node", () => {
  expect(() => dynamicModel([watched(estop)])).toThrow(refusal("Never_written_req", `r requires "estop"`));
});

test("a lang that gives the wrong type fails the tick", () => {
  const count = lang({ requires: [x], logic: ({ x }) => x });
  expect(() => margins(watched(count), { x: [1] })).toThrow(refusal("Invalid_value", "Give true or false"));
});
