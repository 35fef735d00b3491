import fc from "fast-check";
import { dynamicModel, Rsh, sd, typed, V } from "sd-logic";
import { expect, test } from "vitest";
import { nodeOf } from "../../../../test/conformance/build.js";
import { cases } from "../../../../test/conformance/cases.js";
import { count, follow, writer, x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

function after(ticks, nodes, options) {
  const machine = dynamicModel(nodes, options).start();
  while (machine.ticks < ticks) machine.tick();
  return machine;
}

test("get reaches as far as readers or keep ask, and says why it stops", () => {
  const nodes = [count, writer(y, [x.past(2, V(0))], ({ x }) => x)];
  expect([0, 1, 2].map((ago) => after(9, nodes).get(x, ago))).toEqual([18, 17, 16]);
  expect(after(9, nodes, { keep: 5 }).get(y, 5)).toBe(11);
  expect(after(9, nodes, { keep: [[x, 8]] }).get(x, 8)).toBe(10);
  expect(() => after(9, nodes).get(x, 3)).toThrow(
    refusal("Sd_not_found", "keeps only 2. Ask for more with the keep option"),
  );
  expect(() => after(9, nodes, { keep: { x: 5 } }).get(y, 1)).toThrow(refusal("Sd_not_found", "keeps only 0"));
  expect(() => after(0, nodes).get(x)).toThrow(refusal("Sd_not_found", "only 0 ticks have finished"));
  expect(() => after(1, [count]).get(y)).toThrow(refusal("Sd_not_found", "no node of this model estimates it"));
  for (const ago of [-1, 0.5, Number.NaN])
    expect(() => after(1, nodes).get(x, ago)).toThrow(refusal("Invalid_argument"));
});

test("a history is a value: later ticks leave it alone", () => {
  const machine = after(3, [count], { keep: 1 });
  const history = machine.history();
  follow(machine, x, 1);
  expect(String(machine.history())).toBe("{x: 13}\n{x: 12}");
  follow(machine, x, 9);
  expect(String(machine.history())).toBe("{x: 22}\n{x: 21}");
  expect(String(history)).toBe("{x: 12}\n{x: 11}");
});

test("a failed tick leaves all that is kept as it was, at any depth and time", () => {
  const boxed = sd("boxed", typed());
  fc.assert(
    fc.property(fc.nat(9), fc.nat(20), (keep, ticks) => {
      let broken = false;
      const nodes = [count, writer(boxed, [x], ({ x }) => [x]), writer(y, [], () => (broken ? "no" : 0))];
      const machine = after(ticks, nodes, { keep });
      broken = true;
      expect(() => machine.tick()).toThrow(refusal("Invalid_value", "", { tick: ticks }));
      broken = false;
      expect(String(machine.fork().history())).toBe(String(after(ticks, nodes, { keep }).history()));
      expect(follow(machine, x, 1)).toEqual([10 + ticks]);
    }),
    { seed: 1 },
  );
});

test("a fork and its origin go their own ways", () => {
  let step = 1;
  const machine = after(2, [writer(x, [x.past(1, V(0))], ({ x }) => x + step)]);
  const fork = machine.fork();
  step = 10;
  expect(follow(fork, x, 2)).toEqual([12, 22]);
  step = 1;
  expect([follow(machine, x, 1), machine.ticks, fork.ticks]).toEqual([[3], 3, 4]);
});

test("tick from inside a node is refused, and the machine survives", () => {
  let nested = true;
  const machine = after(0, [writer(x, [], () => (nested ? machine.tick() : 1))]);
  expect(() => machine.tick()).toThrow(refusal("Node_failed", "tick was called from inside a node"));
  nested = false;
  expect(follow(machine, x, 1)).toEqual([1]);
});

test("a model built from Rsh and execute alone gives the conformance traces too", () => {
  for (const {
    nodes,
    expect: { trace = [] },
  } of cases.slice(0, 80)) {
    const list = nodes.map(nodeOf);
    const sdLengths = {};
    for (const [name, ago] of list.flatMap((one) => [...one.dependencies()]))
      sdLengths[name] = Math.max(sdLengths[name] ?? 1, ago + 1);
    let rsh = Rsh.create({ sdLengths, defaultLength: 1 });
    for (const expected of trace) {
      for (const one of list) rsh = rsh.use(one.execute(rsh));
      expect(
        Object.fromEntries(
          rsh
            .currState()
            .keys()
            .map((key) => [key.name, rsh.find(key)]),
        ),
      ).toEqual(expected);
      rsh = rsh.addEmptyState();
    }
  }
});
