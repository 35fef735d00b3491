import { dynamicModel, node, Rsh, random, sd, typed } from "sd-logic";
import { expect, test } from "vitest";
import { follow, writer, x, y } from "../../../../test/support/nodes.js";

const draw = (target) => writer(target, [random], ({ random }) => random.next());
const numbers = (nodes, seed, target = x, ticks = 5) => follow(dynamicModel(nodes).start({ seed }), target, ticks);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test("the numbers of a seed never change, since logs depend on them", () => {
  expect(numbers([draw(x)], 1, x, 3)).toMatchInlineSnapshot(`
    [
      0.3385023651923702,
      0.26639899871148254,
      0.21716008825500044,
    ]
  `);
});

test("streams differ by seed and by node, and ignore other nodes", () => {
  const alone = numbers([draw(x)], 1);
  expect(numbers([draw(y), draw(x)], 1)).toEqual(alone);
  const others = [numbers([draw(x)], 2), numbers([draw(x)], 1.5), numbers([draw(y)], 1, y)];
  expect(new Set([alone, ...others].flat()).size).toBe(20);
});

test("a failed tick and a fork draw what the run would have", () => {
  let failures = 2;
  const flaky = writer(y, [], () => {
    if (failures-- > 0) throw new Error("not yet");
    return 0;
  });
  const machine = dynamicModel([draw(x), flaky]).start({ seed: 1 });
  for (let i = 0; i < 2; i++) expect(() => machine.tick()).toThrow("not yet");
  const first = follow(machine, x, 2);
  const ahead = follow(machine.fork(), x, 3);
  expect([...first, ...ahead]).toEqual(numbers([draw(x)], 1));
  expect(follow(machine, x, 3)).toEqual(ahead);
});

test("a node alone draws what it draws in a model", () => {
  expect(draw(x).execute(Rsh.create(), { seed: 1, tick: 4 }).find(x)).toBe(numbers([draw(x)], 1)[4]);
});

test("the distributions are right, within a tick and across ticks", () => {
  const n = 40_000;
  const all = sd("all", typed());
  const many = (one) => {
    const logic = ({ random }) => ({ all: Array.from({ length: n }, () => one(random)) });
    return numbers([node({ name: "many", requires: [random], estimates: [all], logic })], 3, all, 1)[0];
  };
  for (const uniform of [numbers([draw(x)], 3, x, n), many((r) => (r.range(2, 6) - 2) / 4)]) {
    expect(uniform.every((u) => u >= 0 && u < 1)).toBe(true);
    expect(mean(uniform)).toBeCloseTo(1 / 2, 2);
    expect(mean(uniform.map((u) => u * u))).toBeCloseTo(1 / 3, 2);
    expect(mean(uniform.slice(1).map((u, i) => u * uniform[i]))).toBeCloseTo(1 / 4, 2);
  }
  const normal = many((r) => r.normal(5, 2));
  expect(mean(normal)).toBeCloseTo(5, 1);
  expect(mean(normal.map((value) => Number(Math.abs(value - 5) < 2)))).toBeCloseTo(0.6827, 1.7);
});
