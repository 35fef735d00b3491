import { expect, test } from "vitest";
import { cliIn } from "../support/in-process.js";
import { linkedProject } from "../support/project.js";

const PARTS = `import { choose, every, input, instance, node, output, sd, subsystem, typed, V } from "sd-logic";
export const speed = sd("speed", Number, { unit: "m/s" });
const mode = sd("mode", typed<"go" | "stop">());
const goal = sd("goal", Number);
const error = sd("error", Number, { unit: "m/s" });
const power = sd("power", Number);
const left = sd("left", Number);
export function sensors(port: string) {
  return input({ name: "sensors", estimates: [speed, mode], read() { return { speed: port.length, mode: "go" as const }; } });
}
const RATE = 10;
const go = node({ name: "go", requires: [speed.past(3, V(0))], estimates: [goal], logic: ({ speed }) => ({ goal: speed }) });
const halt = node({ name: "halt", requires: [], estimates: [goal], logic: () => ({ goal: 0 }) });
export const plan = every(RATE, choose({ name: "plan", by: mode, cases: { go, stop: halt } }));
const wheel = subsystem({ name: "wheel", nodes: [
  node({ name: "compare", requires: [goal], estimates: [error], logic: ({ goal }) => ({ error: goal }) }),
  node({ name: "pid", requires: [error], estimates: [power], logic: ({ error }) => ({ power: error }) }),
] });
export const leftWheel = instance(wheel, { prefix: "l.", bind: { goal, power: left } });
export const motor = output({ name: "motor", requires: [left], write() {} });
throw new Error("this file must not run");
`;

const modelOf = (list, maker = "model") => `import { ${maker} } from "sd-logic";
import { leftWheel, motor, plan, sensors } from "./parts.js";
const build = () => ${maker}(${list});
export default build();`;

const FLEET = `import { firstOf, forEach, instances, lang, model, node, retry, sd, sequence, typed } from "sd-logic";
import { goal, rule, vary } from "sd-logic/verify";
const [jobs, job] = [sd("jobs", typed<{ id: number }[]>()), sd("job", typed<{ id: number }>())];
const [on, stop, x] = [sd("on", Boolean), sd("stop", Number), sd("x", Number)];
const move = node({ name: "move", requires: [stop], estimates: [x], logic: ({ stop }) => ({ x: stop }) });
const tries = retry({ name: "tries", attempts: 2, run: sequence({ name: "go", steps: [{ name: "a", run: move, until: on, timeoutMs: 9 }] }) });
const one = firstOf({ name: "one", steps: [{ name: "try", run: tries }, { name: "skip", forMs: 9 }] });
const stops = lang({ requires: [job], logic: ({ job }) => [job.id] });
const run = forEach({ name: "tour", of: stops, item: stop, run: one, otherwise: { x: 0 } });
export default model([
  vary({ name: "switch", output: on, options: [true, false] }),
  node({ name: "plan", requires: [], estimates: [jobs], logic: () => ({ jobs: [] }) }),
  instances({ name: "fleet", of: jobs, key: "id", item: job, run, collect: x, output: sd("xs", typed<number[]>()) }),
  rule({ name: "lit", holds: on }),
  goal({ name: "once", reached: on }),
], { periodMs: 10 });`;

const project = linkedProject({
  "fleet.ts": FLEET,
  "parts.ts": PARTS,
  "robot.ts": modelOf('[sensors("a"), plan, leftWheel, motor]'),
  "broken.ts": modelOf('[sensors("a"), leftWheel, plan, motor]'),
  "hidden.ts": modelOf("[motor, plan].filter(Boolean)", "dynamicModel"),
  "old.svg": "earlier",
});

/** A DOT graph's edges, by their ends' labels. */
function edgesOf(dot) {
  const labels = new Map(Array.from(dot.matchAll(/(\w+) \[label="(.*?)", shape/g), ([, id, label]) => [id, label]));
  return Array.from(dot.matchAll(/(\w+) -> (\w+)(?: \[label="(.*?)")?/g), ([, from, to, label]) =>
    [labels.get(from), label, labels.get(to)].filter(Boolean).join(" > ").replaceAll("\\n", ": "),
  );
}

test("it draws edges, subsystems, rates and modes without running the file", () => {
  expect(project.cli("graph", "robot.ts", "--out", "out/robot.dot")).toEqual({ status: 0, stdout: "", stderr: "" });
  const dot = project.read("out/robot.dot");
  expect(edgesOf(dot)).toEqual([
    "sensors: input > speed (m/s)",
    "sensors: input > mode",
    "mode > plan: choice, every 10 ticks",
    "speed (m/s) > past 3 > plan/go: every 10 ticks",
    "plan/go: every 10 ticks > goal",
    "plan/halt: every 10 ticks > goal",
    "goal > l.wheel/compare",
    "l.wheel/compare > l.error (m/s)",
    "l.error (m/s) > l.wheel/pid",
    "l.wheel/pid > left",
    "left > motor: output",
  ]);
  expect(Array.from(dot.matchAll(/cluster_\w+ \{ label="(.*)"/g), ([, label]) => label)).toEqual([
    "plan",
    "case go",
    "case stop",
    "l.wheel",
  ]);
});

test("it draws a member's body once, with its loops, retries and fallbacks, and names rules, goals and varies", async () => {
  const { stdout, stderr } = await cliIn(project, "graph", "fleet.ts", "--format", "dot");
  expect([stderr, edgesOf(stdout)]).toMatchInlineSnapshot(`
    [
      "",
      [
        "switch: vary > on",
        "plan > jobs",
        "jobs > fleet[]: instances",
        "fleet[]: instances > job",
        "job > fleet[]/tour: forEach",
        "fleet[]/tour: forEach > tour/index",
        "fleet[]/tour: forEach > tour/done",
        "fleet[]/tour/otherwise > x",
        "fleet[]/tour/current item > stop",
        "fleet[]/tour/one: firstOf > one/step",
        "fleet[]/tour/one: firstOf > one/done",
        "fleet[]/tour/one/try/tries: retry > tries/attempt",
        "fleet[]/tour/one/try/tries: retry > tries/done",
        "fleet[]/tour/one/try/tries: retry > tries/failed",
        "on > fleet[]/tour/one/try/tries/go: sequence",
        "fleet[]/tour/one/try/tries/go: sequence > go/step",
        "fleet[]/tour/one/try/tries/go: sequence > go/done",
        "fleet[]/tour/one/try/tries/go: sequence > go/failed",
        "stop > fleet[]/tour/one/try/tries/go/a/move",
        "fleet[]/tour/one/try/tries/go/a/move > x",
        "x > fleet[]/collect",
        "fleet[]/collect > xs",
        "on > lit: rule",
        "lit: rule > lit/margin",
        "on > once: goal",
        "once: goal > once/margin",
        "once: goal > once/reached",
        "start > item: runs one: again if done with items left",
        "item: runs one: again if done with items left > done > done",
        "start > try: runs tries",
        "try: runs tries > failed > skip",
        "try: runs tries > done > done",
        "skip > after 9 ms > done",
        "start > attempt: runs go: again if failed with attempts left",
        "attempt: runs go: again if failed with attempts left > failed > failed",
        "attempt: runs go: again if failed with attempts left > done > done",
        "start > a: runs move",
        "a: runs move > until on > done",
        "a: runs move > timeout 9 ms > failed",
      ],
    ]
  `);
});

test("a broken model is drawn with its bad edge, inside the subsystem, and exits 1", async () => {
  const { status, stdout, stderr } = await cliIn(project, "graph", "broken.ts", "--format", "dot");
  expect(edgesOf(stdout).filter((edge) => edge.includes("_req"))).toEqual([
    "goal > Premature_sd_req > l.wheel/compare",
  ]);
  expect(stderr).toMatch(/^Premature_sd_req: l.wheel\/compare requires "goal" before plan\/go/);
  expect(status).toBe(1);
});

test.each([
  [["missing.ts", "--out", "old.svg"], "missing.ts"],
  [["hidden.ts", "--out", "old.svg"], "the types do not show which nodes"],
  [["robot.ts", "--out", "old.png"], "cannot tell the format"],
  [["robot.ts", "--out", "parts.ts", "--format", "svg"], "is an input"],
])("graph %j is one message, and overwrites nothing", async (args, message) => {
  const stderr = expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`));
  expect(await cliIn(project, "graph", ...args)).toEqual({ status: 2, stdout: "", stderr });
  expect([project.read("old.svg"), project.read("parts.ts")]).toEqual(["earlier", PARTS]);
});
