import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  choose,
  clock,
  dynamicModel,
  every,
  node,
  Op,
  output,
  random,
  restore,
  sd,
  snapshot,
  typed,
  V,
} from "../index.js";

class Angle {
  constructor(radians) {
    this.radians = radians;
  }
}

const x = sd("x", Number);
const slow = sd("slow", Number);
const high = sd("high", Boolean);
const odd = sd("odd", typed());
const angle = sd("angle", typed(), { codec: { encode: (it) => it.radians, decode: (data) => new Angle(data) } });

const one = (name, requires, estimate, logic) =>
  node({ name, requires, estimates: [estimate], logic: (args) => ({ [estimate.name]: logic(args) }) });

// version-1.json is a snapshot of this model. Change neither.
const NODES = [
  one("walk", [x.past(3, V(0)), random], x, ({ x, random }) => x + random.range(-1, 1)),
  every(
    4,
    one("sum", [slow.past(1, V(0)), x, clock], slow, ({ slow, x, clock }) => slow + x * clock.dtMs),
  ),
  one("test", [x], high, ({ x }) => x > 0),
  choose({
    name: "mode",
    by: high,
    cases: {
      true: one("up", [odd.past(1, Op), x], odd, ({ odd, x }) => ({ n: (odd?.n ?? 0n) + 1n, at: Float32Array.of(x) })),
      false: one("down", [odd.past(1, Op)], odd, ({ odd }) => ({ n: odd?.n, seen: new Map([[NaN, new Set([-0])]]) })),
    },
  }),
  one("turn", [angle.past(1, Op), slow], angle, ({ angle, slow }) => new Angle((angle?.radians ?? 0) + slow)),
];
const robot = dynamicModel(NODES, { periodMs: 10 });

function after(ticks, machine = robot.start({ seed: 42 })) {
  for (let i = 0; i < ticks; i++) machine.tick();
  return machine;
}
const stateOf = (machine) => [
  machine.ticks,
  machine.get(x, 3),
  ...[x, slow, high, odd, angle].map((it) => machine.get(it)),
];
const asText = (machine) => JSON.parse(JSON.stringify(snapshot(machine)));

test.each([0, 1, 2, 3, 4, 5, 17])("a run restored after %i ticks is the unbroken run", (ticks) => {
  const saved = asText(after(ticks));
  expect(snapshot(after(ticks))).toStrictEqual(saved);
  expect(snapshot(restore(robot, saved))).toStrictEqual(saved);
  expect(stateOf(after(30 - ticks, restore(robot, saved)))).toStrictEqual(stateOf(after(30)));
});

test("a version 1 snapshot resumes", () => {
  const saved = JSON.parse(readFileSync(new URL("version-1.json", import.meta.url), "utf8"));
  expect([saved.version, saved.ticks]).toEqual([1, 10]);
  expect(stateOf(after(20, restore(robot, saved)))).toStrictEqual(stateOf(after(30)));
});

test("a snapshot shares nothing with either machine, and restored values are frozen", () => {
  const buffer = new Uint8Array(1);
  const reusing = dynamicModel([one("count", [], odd, () => ({ buffer: buffer.fill(buffer[0] + 1) }))]);
  const machine = after(1, reusing.start());
  const saved = snapshot(machine);
  machine.tick();
  const value = restore(reusing, saved).get(odd);
  expect([value.buffer[0], Object.isFrozen(value), Object.isFrozen(saved.dimensions[0].values[0])]).toEqual([
    1,
    true,
    false,
  ]);
});

test("within a tick, it saves the last finished one", () => {
  const saved = [];
  const save = output({ name: "save", requires: [], write: () => saved.push(snapshot(machine)) });
  const machine = dynamicModel([...NODES, save], { periodMs: 10 }).start({ seed: 42 });
  after(6, machine);
  expect(saved[5]).toStrictEqual(snapshot(after(5)));
});

test("a value that a node left out stays out", () => {
  const gappy = node({
    name: "n",
    requires: [clock],
    estimates: [x],
    logic: ({ clock }) => (clock.tick ? { x: 1 } : {}),
  });
  const lenient = dynamicModel([gappy], { safety: "warnings", onWarning() {}, keep: 1 });
  const saved = asText(after(2, lenient.start()));
  expect(() => restore(lenient, saved).get(x, 1)).toThrow("Sd_not_found");
  expect(() => restore(dynamicModel([gappy], { keep: 1 }), saved)).toThrow('bad "x" (it has no value');
});

test("objects that were one are one again, unless the data has been edited apart", () => {
  const [shared, turned] = [{ at: [1] }, new Angle(1)];
  const nodes = [one("n", [], odd, () => [shared, { at: [1] }, shared.at]), one("turn", [], angle, () => turned)];
  const keeping = dynamicModel(nodes, { keep: 1 });
  const saved = asText(after(3, keeping.start()));
  const machine = restore(keeping, saved);
  const [now, before] = [machine.get(odd), machine.get(odd, 1)];
  expect([now[0] === before[0], now[1] === before[1], now[2] === before[0].at]).toEqual([true, false, true]);
  expect(machine.get(angle)).toBe(machine.get(angle, 1));
  expect(asText(machine)).toEqual(saved);
  saved.dimensions[0].values[1][0].at = [2];
  expect([0, 1].map((ago) => restore(keeping, saved).get(odd, ago)[0])).toEqual([{ at: [2] }, { at: [1] }]);
});

test("a value that cannot be saved is refused by name", () => {
  const machine = after(1, dynamicModel([one("n", [], odd, () => new Angle(1))]).start());
  expect(() => snapshot(machine)).toThrow('"odd" holds an instance of class Angle on tick 0');
  expect(() => snapshot(robot)).toThrow("Invalid_argument: the argument of snapshot must be a machine");
});

test.each([
  ['it lacks "y"', [...NODES, one("more", [], sd("y", Number), () => 1)]],
  ['it holds "angle", which the model does not estimate', NODES.slice(0, -1)],
  [
    '"angle" is saved as the kind "codec", but the model\'s is "string"',
    NODES.with(
      4,
      one("turn", [], sd("angle", String), () => ""),
    ),
  ],
  [
    '"x" was estimated by walk, but is now by amble',
    NODES.with(
      0,
      one("amble", [], x, () => 0),
    ),
  ],
  [
    '"x" has 4 of the 6 ticks of history that the model keeps',
    NODES.with(
      0,
      one("walk", [x.past(5, V(0))], x, () => 0),
    ),
  ],
  ["its period is 10 ms, but the model's is 20 ms", NODES, { periodMs: 20 }],
  ['it holds a bad "odd" (too odd)', NODES, { guards: { odd: () => "too odd" } }],
])("a misfit is refused: %s", (reason, nodes, options = {}) => {
  const other = dynamicModel(nodes, { periodMs: 10, ...options });
  expect(() => restore(other, asText(after(10)))).toThrow(`Invalid_snapshot: ${reason}`);
});

const withX = (saved, values) => ({
  ...saved,
  dimensions: saved.dimensions.with(0, { ...saved.dimensions[0], values }),
});

test.each([
  ["JSON.parse", (saved) => JSON.stringify(saved)],
  ["this is null", () => null],
  ["format version 2", (saved) => ({ ...saved, version: 2 })],
  ["its ticks field", (saved) => ({ ...saved, ticks: -1 })],
  ["its seed field", (saved) => ({ ...saved, seed: undefined })],
  ["its dimensions field", (saved) => ({ ...saved, dimensions: [null] })],
  ["a dimension twice", (saved) => ({ ...saved, dimensions: [...saved.dimensions, saved.dimensions[0]] })],
  ["more values than the 2 ticks", (saved) => ({ ...saved, ticks: 2 })],
  ['bad "x" \\(expected number', (saved) => withX(saved, [1, 2, 3, "4"])],
  ['bad "x" \\("what" is not an encoded value', (saved) => withX(saved, [1, 2, 3, { $: "what" }])],
])("damaged data is refused: %s", (reason, damage) => {
  expect(() => restore(robot, damage(asText(after(10))))).toThrow(new RegExp(`^Invalid_snapshot: .*${reason}`));
});
