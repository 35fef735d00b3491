// Mistakes that cross the border of a subsystem or a behaviour, one at a time, in a robot of several files.
import { expect, test } from "vitest";
import { placeOfSite, warmProject } from "../../test/warm-project.js";
import { applyEdits } from "../repairs/edit.js";
import { repairsOf } from "../repairs/repairs.js";
import { problemsIn, problemsMendedIn } from "./file-problems.js";
import { distinctProblems } from "./problem.js";

const number = (name) => `export const ${name} = sd("${name}", Number);`;
const step = (name, requires, estimate) => `node({
  name: "${name}",
  requires: [${requires}],
  estimates: [${estimate}],
  logic: () => ({ ${estimate}: 1 }),
})`;
const HEAD = `import { instance, instances, model, node, sd, sequence, states, subsystem, typed, V } from "sd-logic";
import { count, error, pose, power, seen, speed } from "./dimensions.js";`;

const ROBOT = {
  "dimensions.ts": `import { sd } from "sd-logic";
${["pose", "count", "seen", "speed", "error", "power"].map(number).join("\n")}`,
  "skills.ts": `${HEAD}
export const bump = ${step("bump", "pose", "count")};
export const reader = ${step("reader", "count.past(1, V(0))", "seen")};
export const drive = ${step("drive", "count.past(2, V(0))", "speed")};`,
  "mission.ts": `${HEAD}
import { bump, drive, reader } from "./skills.js";
const go = sequence({ name: "go", steps: [{ name: "look", run: reader, forMs: 10 }, { name: "drive", run: drive }] });
export const missionWith = (afterMs: number) => states({
  name: "mission",
  output: sd("phase", typed<"a" | "b">()),
  initial: "a",
  otherwise: { count: 0, speed: 0 },
  states: { a: { run: bump, exits: [{ afterMs, to: "b" }] }, b: { run: go } },
});`,
  "control.ts": `${HEAD}
import { missionWith } from "./mission.js";
const compare = ${step("compare", "speed", "error")};
const pid = ${step("pid", "error", "power")};
const wheel = subsystem({ name: "wheel", nodes: [compare, pid] });
export const ctl = subsystem({
  name: "ctl",
  nodes: [missionWith(10), instance(wheel, { prefix: "l.", bind: { speed, power } })],
});`,
  "robot.ts": `${HEAD}
import { ctl } from "./control.js";
const gps = ${step("gps", "power.past(1, V(0))", "pose")};
const sense = subsystem({ name: "sense", nodes: [gps] });
export const real = model([sense, ctl]);`,
};

const project = warmProject();

/** The robot's problems after some changes, each of them a file, a text and its replacement. */
function problemsAfter(...changes) {
  const texts = { ...ROBOT };
  for (const [name, from, to] of changes) {
    expect(texts[name]).toContain(from);
    texts[name] = texts[name].replace(from, to);
  }
  return { texts, problems: distinctProblems(Object.values(project.hold(texts)).flatMap(problemsIn)) };
}

const shown = ({ message, site, related }) => [
  `${placeOfSite(site)} ${message}`,
  ...related.map((link) => `${placeOfSite(link.site)} ${link.message}`),
];

test("the robot is sound", () => expect(problemsAfter().problems).toEqual([]));

test.each([
  [
    "a missing entry of otherwise, which two states need",
    [["mission.ts", "count: 0, ", ""]],
    [
      'mission.ts@otherwise Conditional_sd_req: ctl/mission/b/go/look/reader requires "count", which ctl/mission estimates on some ticks only. Give it a value for the rest in otherwise. It comes from ctl/mission/a/bump.',
      'skills.ts@count.past(1, V(0)) ctl/mission/b/go/look/reader requires "count"',
      'skills.ts@count ctl/mission/a/bump estimates "count"',
      "robot.ts@ctl ctl is listed here",
    ],
    ["Add count: 0 to the otherwise of ctl/mission"],
  ],
  [
    "one that a later node of the subsystem needs",
    [["mission.ts", ", speed: 0", ""]],
    [
      'mission.ts@otherwise Conditional_sd_req: l.wheel/compare requires "speed", which mission estimates on some ticks only. Give it a value for the rest in otherwise. It comes from mission/b/go/drive/drive.',
      'control.ts@speed l.wheel/compare requires "speed"',
      'skills.ts@speed mission/b/go/drive/drive estimates "speed"',
      expect.stringMatching(/^control.ts@instance\(.* l.wheel is listed here/),
    ],
    ["Add speed: 0 to the otherwise of mission"],
  ],
  [
    "a wrong order",
    [["robot.ts", "[sense, ctl]", "[ctl, sense]"]],
    [
      'robot.ts@ctl Premature_sd_req: ctl/mission/a/bump requires "pose" before sense/gps estimates it. Move sense up.',
      'skills.ts@pose ctl/mission/a/bump requires "pose"',
      'robot.ts@pose sense/gps estimates "pose"',
    ],
    ["Reorder the nodes: move sense"],
  ],
  [
    "a node that is left out",
    [["robot.ts", "[sense, ctl]", "[ctl]"]],
    [
      'robot.ts@ctl Never_written_req: ctl/mission/a/bump requires "pose", which no node estimates. Add a node that estimates it.',
      'skills.ts@pose ctl/mission/a/bump requires "pose"',
    ],
    [],
  ],
  [
    "a second writer",
    [["robot.ts", "[gps]", `[gps, ${step("guess", "", "power")}]`]],
    [
      'control.ts@power Overwriting_sd_estimate: ctl/l.wheel/pid estimates "power", which sense/guess already estimates. Keep one, or use two dimensions.',
      'robot.ts@power sense/guess estimates "power"',
      "robot.ts@ctl ctl is listed here",
    ],
    [],
  ],
  [
    "a read of another type",
    [["skills.ts", "[pose]", '[sd("pose", String)]']],
    [
      'skills.ts@sd("pose", String) Conflicting_sd_type: ctl/mission/a/bump requires "pose" as another type than sense/gps estimates. Share one dimension, or rename one.',
      'robot.ts@pose sense/gps estimates "pose"',
      "robot.ts@ctl ctl is listed here",
    ],
    [],
  ],
  [
    "a cycle",
    [["robot.ts", "power.past(1, V(0))", "power"]],
    [
      'robot.ts@power Premature_sd_req: sense/gps requires "power" in a cycle that no order can mend (sense/gps, ctl/mission, ctl/l.wheel/compare, ctl/l.wheel/pid). Read a past value instead, as in .past(1, V(default)).',
      'control.ts@power ctl/l.wheel/pid estimates "power"',
      "robot.ts@sense sense is listed here",
    ],
    [
      'Make sense/gps read "power" from the past',
      'Make ctl/mission/a/bump read "pose" from the past, and reorder the nodes',
    ],
  ],
  [
    "a cycle that only a border makes",
    [["robot.ts", "[gps]", `[gps, ${step("log", "power, speed", "error")}]`]],
    [
      'robot.ts@nodes Premature_sd_req: sense/log requires "power" before ctl/l.wheel/pid estimates it, in a cycle (sense, ctl) that exists only because a subsystem runs as one. Split sense, or move the rest of the cycle into it.',
      'robot.ts@power sense/log requires "power"',
      'robot.ts@speed sense/log requires "speed"',
      'control.ts@power ctl/l.wheel/pid estimates "power"',
      "robot.ts@sense sense is listed here",
    ],
    undefined,
  ],
])("%s is one problem, on the line to change", (_, changes, lines, titles) => {
  const { problems, texts } = problemsAfter(...changes);
  expect(problems.map(shown)).toEqual([lines]);
  const repairs = repairsOf(problems[0]).map(({ title, edits }) => ({ title, edits }));
  if (titles) expect(repairs.map(({ title }) => title)).toEqual(titles);
  for (const { edits } of titles ? repairs : []) {
    const mended = Object.entries(texts).map(([name, text]) => [
      name,
      applyEdits(
        text,
        edits.filter(({ file }) => file.endsWith(`/${name}`)),
      ),
    ]);
    expect(Object.values(project.hold(Object.fromEntries(mended))).flatMap(problemsIn)).toEqual([]);
  }
});

test("a fault that two models share is one problem, in the file that mends it", () => {
  const second = ["robot.ts", "export const real", "export const sim = model([sense, ctl]);\nexport const real"];
  const { texts, problems } = problemsAfter(["mission.ts", "count: 0, ", ""], second);
  expect(problems).toHaveLength(1);
  const files = Object.entries(project.hold(texts));
  expect(files.flatMap(([name, file]) => problemsMendedIn(file).map(() => name))).toEqual(["mission.ts"]);
});

test("the otherwise within a copy gets the name that the behaviour knows", () => {
  const copy = `import { missionWith } from "./mission.js";
model([${step("gps", "", "pose")}, instance(missionWith(1), { prefix: "b.", bind: { pose } })]);`;
  const { problems } = problemsAfter(
    ["mission.ts", "count: 0, ", ""],
    ["robot.ts", "export const real = model([sense, ctl]);", copy],
  );
  expect(problems.map(({ sd }) => sd)).toEqual(["b.count"]);
  expect(repairsOf(problems[0])).toMatchObject([{ edits: [{ text: expect.stringContaining("count: 0") }] }]);
  expect(repairsOf(problems[0])[0].title).toBe("Add count: 0 to the otherwise of b.mission");
});

test("the body of an instances is checked, and its reads are named, as a subsystem's are", () => {
  const fleet = (nodes) => `const orders = sd("orders", typed<{ id: string }[]>());
const source = node({ name: "source", requires: [], estimates: [orders], logic: () => ({ orders: [] }) });
const fleet = instances({
  name: "fleet", of: orders, key: "id", item: sd("order", typed<{ id: string }>()),
  run: ctl, collect: power, output: sd("powers", typed<number[]>()),
});
model([source, ${nodes}]);`;
  const withFleet = (nodes) => ["robot.ts", "export const real = model([sense, ctl]);", fleet(nodes)];
  const first = ({ problems }) => problems.map((problem) => shown(problem)[0]);
  expect(first(problemsAfter(withFleet("fleet")))).toEqual([
    expect.stringMatching(/^robot.ts@fleet Never_written_req: fleet\[\]\/ctl\/mission\/a\/bump requires "pose"/),
  ]);
  const located = withFleet(`${step("where", "", "pose")}, fleet`);
  expect(first(problemsAfter(located, ["mission.ts", "count: 0, ", ""]))).toEqual([
    expect.stringMatching(
      /^mission.ts@otherwise Conditional_sd_req: ctl\/mission\/b\/go\/look\/reader requires "count"/,
    ),
  ]);
});
