import { expect, test } from "vitest";
import { refusal } from "../../../../test/support/refusal.js";
import { instance, model, node, param, Rsh, restore, sd, snapshot, V } from "../index.js";

const kp = param("kp", 0.5, { range: [0, 2] });
const x = sd("x", Number);
const add = node({
  name: "add",
  requires: [kp, x.past(1, V(0))],
  estimates: [x],
  logic: ({ kp, x }) => ({ x: x + kp }),
});
const robot = model([add]);
const next = (machine) => {
  machine.tick();
  return machine.get(x);
};

test("it has its default, in a model or alone, unless start or run gives another", async () => {
  expect(next(robot.start())).toBe(0.5);
  expect(add.execute(Rsh.create({ defaultLength: 2 })).find(x)).toBe(0.5);
  expect(next(robot.start({ params: { kp: 2 } }))).toBe(2);
  expect((await robot.run({ ticks: 2, params: { kp: 0 } })).get(x)).toBe(0);
});

test("set takes effect on the next tick, and in that machine alone", () => {
  const machine = robot.start();
  machine.tick();
  const fork = machine.fork();
  machine.set(kp, 2);
  expect(machine.get(kp)).toBe(0.5);
  expect([next(machine), next(fork)]).toEqual([2.5, 1]);
});

test("a fork and a snapshot hold the value, even one that no tick has had yet", () => {
  const machine = robot.start({ params: { kp: 1 } });
  const copies = () => [machine.fork(), restore(robot, JSON.parse(JSON.stringify(snapshot(machine))))];
  expect(copies().map(next)).toEqual([1, 1]);
  machine.tick();
  expect(copies().map(next)).toEqual([2, 2]);
  machine.set(kp, 2);
  expect(copies().map(next)).toEqual([3, 3]);
});

test("instances share it", () => {
  const machine = model([instance(add, { prefix: "a/" }), instance(add, { prefix: "b/" })]).start({
    params: { kp: 2 },
  });
  machine.tick();
  expect(["a/x", "b/x"].map((name) => machine.get(sd(name, Number)))).toEqual([2, 2]);
});

test.each([
  [{ pk: 1 }, 'Did you mean "kp"?'],
  [{ kp: 3 }, "from 0 to 2"],
  [{ kp: Number.NaN }, "from 0 to 2"],
  [{ kp: "1" }, "a number"],
  [{ x: 1 }, "no parameter"],
])("%o is refused", (params, text) => expect(() => robot.start({ params })).toThrow(refusal("Invalid_argument", text)));

test("a refused set changes nothing", () => {
  const machine = robot.start();
  for (const value of [9, undefined]) expect(() => machine.set(kp, value)).toThrow(refusal("Invalid_argument"));
  expect(next(machine)).toBe(0.5);
});

test("a bad declaration is refused", () => {
  expect(() => param("p", 3, { range: [0, 2] })).toThrow(refusal("Invalid_argument", "from 0 to 2"));
  expect(() => param("p", {})).toThrow(refusal("Invalid_argument", "default"));
  const reader = node({ name: "reader", requires: [param("kp", 1)], estimates: [], logic: () => {} });
  expect(() => model([add, reader])).toThrow(refusal("Conflicting_sd_type", "kp"));
  const writer = node({ name: "writer", requires: [], estimates: [sd("kp", Number)], logic: () => ({ kp: 1 }) });
  expect(() => model([writer, add])).toThrow(refusal("Overwriting_sd_estimate", "parameter"));
});
