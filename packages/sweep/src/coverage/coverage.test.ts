import { engineOf, planOfModel } from "@sd-logic/core/internal";
import { Verdicts } from "@sd-logic/verify/internal";
import {
  choose,
  clock,
  dynamicModel,
  instances,
  lang,
  node,
  retry,
  sd,
  sequence,
  states,
  subsystem,
  typed,
} from "sd-logic";
import { eventually, implies, rule } from "sd-logic/verify";
import { expect, test } from "vitest";
import { testedModelOf } from "../thread/tested-model.js";
import { splitParts } from "./summary.js";

const from = (tick) => lang({ name: `t${tick}`, requires: [clock], logic: ({ clock }) => clock.tick >= tick });
const [mode, list, item, modes] = [sd("mode", String), sd("list", typed()), sd("item", typed()), sd("modes", typed())];
const give = (output, value) =>
  node({ name: `give${value}`, requires: [], estimates: [output.as("out")], logic: () => ({ out: value }) });

function unreachedIn(nodes, ticks) {
  const { model, coverage } = testedModelOf(dynamicModel(nodes, { periodMs: 10 }));
  const [machine, verdicts] = [model.start(), new Verdicts(planOfModel(model))];
  for (let left = ticks; left > 0; left--) {
    machine.tick();
    verdicts.observe(engineOf(machine));
  }
  coverage.noteVerdicts(verdicts);
  return splitParts(coverage.parts, new Set(coverage.take())).unreached.map(({ kind, name }) => `${kind} ${name}`);
}

const steps = [
  { name: "one", until: from(2) },
  { name: "two", until: from(4), failWhen: from(99) },
];
const mission = states({
  name: "mission",
  output: mode,
  initial: "work",
  states: {
    work: {
      run: sequence({ name: "job", steps }),
      exits: [
        { done: true, to: "rest" },
        { failed: true, to: "stuck" },
      ],
    },
    rest: { run: rule({ name: "calm", holds: implies(from(50), eventually(from(0), [0, 30])) }) },
    stuck: {},
  },
});
const fleet = [
  give(list, [{ id: 1 }, { id: 2 }]),
  instances({ name: "fleet", of: list, key: "id", item, run: mission, collect: mode, output: modes }),
];

test.each([
  ["alone", [mission]],
  ["in a subsystem", [subsystem({ name: "robot", nodes: [mission] })]],
  ["in members", fleet],
])("what a behaviour %s has not reached shrinks as it runs", (_, nodes) => {
  const never = ["state stuck", "exit work -> stuck failed", "exit two -> (failed) failWhen t99"];
  const implied = "implies(t50, eventually(t0, [0, 30]))";
  expect(unreachedIn(nodes, 2)).toEqual(
    expect.arrayContaining(["state rest", "step two", "exit one -> two until t2", "exit two -> (done) until t4"]),
  );
  expect(unreachedIn(nodes, 6)).toEqual([...never, `rule ${implied}`, `implies ${implied}`]);
  expect(unreachedIn(nodes, 9)).toEqual([...never, `implies ${implied}`]);
  expect(unreachedIn(nodes, 60)).toEqual(never);
});

test("a retry's last failure is an exit of its own", () => {
  const run = sequence({ name: "try", steps: [{ name: "wait", until: from(99), timeoutMs: 20 }] });
  const nodes = [retry({ name: "tries", run, attempts: 2 })];
  const failures = (ticks) => unreachedIn(nodes, ticks).filter((part) => !part.includes("(done)")).length;
  expect([1, 3, 6].map(failures)).toEqual([3, 1, 0]);
});

test("the cases of a choose are parts", () => {
  const cases = { a: give(item, 1), b: give(item, 2) };
  expect(unreachedIn([give(mode, "a"), choose({ name: "pick", by: mode, cases })], 2)).toEqual(["case b"]);
});
