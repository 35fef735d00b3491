import { join } from "node:path";
import {
  choose,
  clock,
  dynamicModel,
  every,
  Hold,
  input,
  Last,
  node,
  Op,
  param,
  SafeLast,
  sd,
  sequence,
  states,
  task,
  typed,
  V,
} from "sd-logic";
import { expect, test } from "vitest";
import { linkedProject, ROOT } from "../support/project.js";
import { recordSignals } from "../support/record.js";
import { recorded } from "./support.js";

const [n, sum, out] = [sd("n", Number, { unit: "m" }), sd("sum", Number), sd("out", Number)];
const [near, phase] = [sd("near", Boolean), sd("phase", typed())];
const kp = param("kp", 2);

const sense = input({ name: "sense", requires: [clock], estimates: [n], read: ({ clock }) => ({ n: clock.tick }) });
const judge = node({ name: "judge", requires: [n], estimates: [near], logic: ({ n }) => ({ near: n === 3 }) });
const add = node({
  name: "add",
  requires: [n, kp, sum.past(1, V(10))],
  estimates: [sum],
  logic: ({ n, kp, sum }) => ({ sum: sum + kp * n }),
});
const reader = (name, ...requires) => node({ name, requires, estimates: [out], logic: () => ({ out: 1 }) });
const machineOf = (nodes, options = {}) => dynamicModel([sense, ...nodes], { periodMs: 10 }).start(options);

test("it goes down to inputs, parameters and fallbacks, and through feedback only as deep as asked", async () => {
  const { text } = await recorded(machineOf([add], { params: { kp: 3 } }), 5);
  expect(await text("sum", 4)).toMatchInlineSnapshot(`
    "
    sum@4 = 40  from add
    ├─ n@4 = 4 m  from the input sense
    ├─ kp@4 = 3  a parameter, whose default is 2
    └─ sum@3 = 28  from add …
    "
  `);
  expect(await text("sum", 1, 5)).toMatchInlineSnapshot(`
    "
    sum@1 = 13  from add
    ├─ n@1 = 1 m  from the input sense
    ├─ kp@1 = 3  a parameter, whose default is 2
    └─ sum@0 = 10  from add
       ├─ n@0 = 0 m  from the input sense
       ├─ kp@0 = 3  a parameter, whose default is 2
       └─ sum.past(1)@0 = 10  the fallback V: the run is younger than that
    "
  `);
  expect(await text("sum", 4, 0)).toMatchInlineSnapshot(`
    "
    sum@4 = 40  from add …
    "
  `);
});

test("each kind of past read gives what the node got", async () => {
  const reads = [n.past(5, Last).as("a"), sum.past(5, SafeLast(7)), near.past(2, Op), n.history(2).as("b")];
  const { text } = await recorded(machineOf([judge, add, reader("look", ...reads)]), 4);
  expect(await text("out", 0, 1)).toMatchInlineSnapshot(`
    "
    out@0 = 1  from look
    ├─ n@0 = 0 m  the fallback Last of past(5), from the input sense
    ├─ sum.past(5)@0 = 7  the fallback SafeLast: the run is younger than that
    ├─ near.past(2)@0 = undefined  the fallback Op: the run is younger than that
    └─ n.history(2)@0 is empty  no past yet
    "
  `);
  expect(await text("out", 3, 1)).toMatchInlineSnapshot(`
    "
    out@3 = 1  from look
    ├─ n@0 = 0 m  the fallback Last of past(5), from the input sense
    ├─ sum@0 = 10  the fallback SafeLast of past(5), from add …
    ├─ near@1 = false  from judge …
    ├─ n@2 = 2 m  in history(2), from the input sense
    └─ n@1 = 1 m  in history(2), from the input sense
    "
  `);
});

test("it names states, the exits that were taken, and an otherwise", async () => {
  const steps = [
    { name: "wait", forMs: 10 },
    { name: "push", run: add, until: near.past(3, V(false)) },
  ];
  const mission = states({
    name: "mission",
    output: phase,
    initial: "search",
    otherwise: { out: Hold(0) },
    states: {
      search: { run: reader("spin"), exits: [{ when: near, to: "fetch" }] },
      fetch: { run: sequence({ name: "grab", steps }), exits: [{ done: true, to: "rest" }] },
      rest: {},
    },
  });
  const { text } = await recorded(machineOf([judge, mission]), 8);
  expect(await text("sum", 4)).toMatchInlineSnapshot(`
    "
    sum@4 = 18  from mission/fetch/grab/push/add, in "push"
    ├─ n@4 = 4 m  from the input sense
    ├─ kp@4 = 2  a parameter, at its default
    ├─ sum.past(1)@4 = 10  the fallback V: its history here is shorter than that
    └─ mission/fetch/grab@4 is in "push"  since tick 4, by the exit "after 10 ms" from "wait"
       ├─ mission/fetch/grab@3 was in "wait"  since tick 3, when it began
       └─ mission@4 is in "fetch"  since tick 3, by the exit "when near" from "search"
          ├─ near@3 = true  from judge
          │  └─ n@3 = 3 m  from the input sense
          └─ mission@2 was in "search"  since tick 0, when it began
    "
  `);
  expect(await text("phase", 7)).toMatchInlineSnapshot(`
    "
    phase@7 = "rest"  from mission, since tick 6, by the exit "done" from "fetch"
    ├─ mission/fetch/grab@6 was in "push"  which it finishes by "until near.past(3)"
    │  ├─ near@3 = true  from judge
    │  │  └─ n@3 = 3 m  from the input sense
    │  └─ mission/fetch/grab@5 was in "push"  since tick 4, by the exit "after 10 ms" from "wait"
    │     └─ mission/fetch/grab@3 was in "wait"  since tick 3, when it began
    └─ mission@5 was in "fetch"  since tick 3, by the exit "when near" from "search"
       ├─ near@3 = true  from judge (opened elsewhere)
       └─ mission@2 was in "search"  since tick 0, when it began
    "
  `);
  expect(await text("out", 3, 1)).toMatchInlineSnapshot(`
    "
    out@3 = 1  from mission/otherwise, which holds it while no node does
    ├─ out@2 = 1  from mission/search/spin, in "search" …
    └─ mission@3 is in "fetch"  since tick 3, by the exit "when near" from "search" …
    "
  `);
  expect(await text("sum", 0)).toMatchInlineSnapshot(`
    "
    sum@0 has no value  no node gave it one
    └─ mission@0 is in "search"  since tick 0, when it began
    "
  `);
});

test("it tells the cases of a choose apart, even of one name, and the turn that a rate holds", async () => {
  const cases = { true: reader("act", n), false: reader("act", kp) };
  const { text } = await recorded(
    machineOf([judge, every(2, choose({ name: "mode", by: near, cases }), { offset: 1 })]),
    6,
  );
  expect(await text("out", 4, 2)).toMatchInlineSnapshot(`
    "
    out@4 = 1  from mode/act, in "true", held since tick 3
    ├─ n@3 = 3 m  from the input sense
    └─ mode@3 is in "true"  the case that it chose
       └─ near@3 = true  from judge …
    "
  `);
  expect(await text("out", 5, 1)).toMatchInlineSnapshot(`
    "
    out@5 = 1  from mode/act, in "false"
    ├─ kp@5 = 2  a parameter, at its default
    └─ mode@5 is in "false"  the case that it chose …
    "
  `);
});

test("a task's output is its last result", async () => {
  const plan = task({
    name: "plan",
    requires: [n],
    when: near,
    output: out,
    initial: 0,
    latencyMs: 20,
    work: async ({ n }) => n,
  });
  const { text } = await recorded(machineOf([judge, plan]), 9);
  expect((await text("out", 4)) + (await text("out", 8)) + (await text("plan/status", 3, 1))).toMatchInlineSnapshot(`
    "
    out@4 = 0  the initial value of the task plan, which has no result yet
    └─ plan/status@4 = "running"  from the task plan
       ├─ near@4 = false  from judge
       │  └─ n@4 = 4 m  from the input sense
       ├─ n@4 = 4 m  from the input sense
       └─ plan/status@3 = "running"  from the task plan …

    out@8 = 3  the result of the task plan, which landed on tick 5
    └─ plan/status@3 = "running"  its work began here, from the task plan
       ├─ near@3 = true  from judge
       │  └─ n@3 = 3 m  from the input sense
       ├─ n@3 = 3 m  from the input sense
       └─ plan/status@2 = "idle"  from the task plan
          ├─ near@2 = false  from judge …
          ├─ n@2 = 2 m  from the input sense
          └─ plan/status@1 = "idle"  from the task plan …

    plan/status@3 = "running"  from the task plan
    ├─ near@3 = true  from judge …
    ├─ n@3 = 3 m  from the input sense
    └─ plan/status@2 = "idle"  from the task plan …
    "
  `);
});

test("it says what the log lacks", async () => {
  const machine = await machineOf([add, reader("look", sum)]).run({ ticks: 3, minMs: 0 });
  const { text, values } = await recorded(machine, 4, { omit: [sum] });
  expect(await text("out", 3)).toMatchInlineSnapshot(`
    "
    out@3 = 1  from look
    └─ sum@3 = ?  from add, left out of the log
       ├─ n@3 = 3 m  from the input sense
       ├─ kp@3 = 2  a parameter, at its default
       └─ sum@2 = 16  from before the log began
    "
  `);
  values.delete(5);
  expect(await text("sum", 6)).toContain("sum@5 = ?  that tick is not at hand");
});

test("the command reads across a long log, a failed tick and a log of version 1", async () => {
  const project = linkedProject();
  const { path } = await recorded(machineOf([add]), 300);
  const { stdout } = project.cli("why", path, "sum@last", "--depth", "400");
  expect(stdout.match(/sum@\d+/g)).toHaveLength(300);
  expect(stdout).toContain("sum.past(1)@0 = 10");

  const failing = (tick) => (tick < 2 ? 0 : JSON.parse("{"));
  await recordSignals(project.dir, "bad.mcap", { "a@\x1b": () => ({ x: "\x1b[2J" }), b: failing }, { ticks: 5 });
  expect(project.cli("why", "bad.mcap", "b@last").stdout).toMatch(
    /^b@2 has no value {2}make b did not give it one\nTick 2 failed: /,
  );
  expect(project.cli("why", "bad.mcap", "a@\x1b.x@1").stdout).toBe(
    'a@\\u001b@1 = {x: "\\u001b[2J"}  from make a@\\u001b\n',
  );
  expect(project.cli("why", join(ROOT, "packages/log/test/version-1.mcap"), "echo@last").stdout).toMatchInlineSnapshot(`
    "echo@14 = Set ["é", {$: "text"}]  from mode/now or mode/late (a log of version 1 does not say which)
    ├─ reading@14 = Set ["é", {$: "text"}]  from the input sense
    └─ reading@11 = 18446744073709551616n  from the input sense
    "
  `);
});

test.each([
  ["sum", "is not DIMENSION@TICK"],
  ["sum@-1", "is not DIMENSION@TICK"],
  ["sun@1", 'has no dimension "sun". Did you mean "sum"?'],
  ["sum@3", "has no tick 3. Its ticks are 0 to 2."],
])("%s is a wrong call", async (point, message) => {
  const { path } = await recorded(machineOf([add]), 3);
  expect(linkedProject().cli("why", path, point)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a value that a case holds is explained by the choice of that case too", async () => {
  const cases = {
    false: add,
    true: every(2, node({ name: "rest", requires: [], estimates: [sum], logic: () => ({ sum: 0 }) })),
  };
  const { text } = await recorded(machineOf([judge, choose({ name: "pick", by: near, cases })]), 4);
  expect(await text("sum", 3)).toContain('pick@3 is in "true"  the case that it chose\n   └─ near@3 = true');
});

test("a task that is given its own last result shows that", async () => {
  const plan = task({
    name: "plan",
    requires: [out.past(1, V(0))],
    when: near,
    output: out,
    initial: 0,
    work: () => 1,
  });
  const { text } = await recorded(machineOf([judge, plan]), 5);
  expect(await text("out", 4)).toContain("out@2 = 0  the initial value of the task plan");
});
