import { expect, test } from "vitest";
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

const project = linkedProject({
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

test("a broken model is drawn with its bad edge, inside the subsystem, and exits 1", () => {
  const { status, stdout, stderr } = project.cli("graph", "broken.ts", "--format", "dot");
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
])("graph %j is one message, and overwrites nothing", (args, message) => {
  const stderr = expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`));
  expect(project.cli("graph", ...args)).toEqual({ status: 2, stdout: "", stderr });
  expect([project.read("old.svg"), project.read("parts.ts")]).toEqual(["earlier", PARTS]);
});
