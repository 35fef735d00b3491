import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { openLog } from "sd-logic/log";
import { expect, test } from "vitest";
import { linkedProject, ROOT } from "../../../test/support/project.js";
import { wordsOf } from "./support.js";

const HEAD = `import { clock, dynamicModel, every, input, invariant, node, output, param, random, sd, states, task, typed, V } from "sd-logic";
const [x, level] = [sd("x", typed()), sd("level", Number)];
const sensor = (read, into = x) => input({ name: "sensor", requires: [clock, random], estimates: [into.as("x")],
  read: ({ clock, random }) => ({ x: read(clock.tick, random) }) });
const climb = (next, from = x) => node({ name: "climb", requires: [level.past(1, V(0)), from.as("x")], estimates: [level],
  logic: ({ level, x }) => ({ level: next(level, x) }) });
const below = (top) => invariant({ name: "below", requires: [level], holds: ({ level }) => level < top });
`;

const robot = (nodes, more = "") => `${HEAD}${more}\nexport default dynamicModel([${nodes}], { periodMs: 10 });`;

/** Records a run until it fails, and shrinks that. */
function shrunk(source, flags = "", runFlags = "") {
  const project = linkedProject({ "robot.ts": source });
  project.cli(...wordsOf(`run robot.ts --ticks 6000 --min-ms 0 --record failed.mcap${runFlags}`));
  const ran = project.cli(...wordsOf(`shrink robot.ts failed.mcap --out small.mcap${flags}`));
  const rows = ran.stdout.split("\n\n")[1]?.split("\n").slice(1) ?? [];
  return { project, ...ran, values: rows.map((row) => row.replace(/^\S+ +/, "")) };
}

const LOCK = `sensor((t, random) => ({ 700: 153.7, 2900: -81.2, 4999: 7.25 })[t] ?? random.next()),
  climb((level, x) => level + +[x > 100, x < -50, x > 5 && x < 10][level]), below(3)`;

test("three ticks of 5,000 are found, and the other commands read the small log", async () => {
  const { project, status, stdout, stderr } = shrunk(robot(LOCK));
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /^Shrank 5000 ticks to 3\.\n\ntick {2}x\n0 +101\n1 +-51\n2 +6\n\nInvariant_broken: .*\nWrote small/,
  );
  const log = await openLog(project.path("small.mcap"));
  expect([await log.series("level"), log.failure]).toEqual([[1, 2], expect.stringContaining("Invariant_broken")]);
  await log.close();
  expect(project.cli("replay", "robot.ts", "small.mcap").stderr).toContain("failed in the same way");
  expect(project.cli("why", "small.mcap", "level@1").stdout).toContain("-51");
  expect(project.cli("view", "small.mcap", "--out", "small.html").status).toBe(0);
});

test("its test fails until the bug is mended, though that changes other values", () => {
  const { project } = shrunk(robot(LOCK), " --test test/bug.test.ts");
  symlinkSync(join(ROOT, "node_modules"), project.path("test/node_modules"), "junction");
  const vitest = () => project.node([join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "test/bug"]);
  expect(vitest()).toMatchObject({ status: 1, stderr: expect.stringContaining("Invariant_broken") });
  project.write({ "robot.ts": robot(LOCK.replace("level + +", "level / 2 + +").replace("[level]", "[0]")) });
  expect(vitest().status).toBe(0);
});

test.each([
  [
    "the guilty item of a list, and a type's tag",
    `sensor((t, r) => t % 2 ? { is: "beat", n: t } : { is: "scan", ok: true, hits: Array.from({ length: t % 7 }, (_, i) => ({ at: [r.next(), t + i / 8] })) }),
     climb((_, x) => x.is === "beat" ? 0 : Math.max(0, ...x.hits.map(({ at }) => at[1]))), below(40.3)`,
    ['{is: "scan", ok: true, hits: [{at: [0, 41]}]}'],
  ],
  [
    "a typed array of one length",
    "sensor((t, r) => Float64Array.from({ length: 4 }, (_, i) => (t > 9 && i === 2 ? NaN : r.next()))), climb((_, x) => x.reduce((a, b) => a + b)), below(9)",
    ["[0, 0, NaN, 0]"],
  ],
  [
    "only texts that were seen",
    'sensor((t) => (t < 50 ? "idle" : "go")), climb((_, x) => ({ idle: 0 })[x].valueOf())',
    ['"go"'],
  ],
  [
    "values within the input's range",
    "sensor((t) => 5.5 + t, ranged), climb((level) => level + 1, ranged), below(2)",
    ["5", "5"],
  ],
  [
    "whole turns of a rate",
    "sensor((t) => +(t % 500 === 0)), every(25, climb((level, x) => level + x)), below(2)",
    ["1", ...Array(24).fill("0"), "1"],
  ],
  [
    "no value on which a node hangs",
    "sensor(() => 0.75), climb((_, x) => { let n = 0; for (let sum = 0; sum < 3; sum += x) n++; return n; }), below(2)",
    ["1"],
  ],
])("it keeps %s", (_, nodes, values) => {
  expect(shrunk(robot(nodes, 'const ranged = sd("x", Number, { range: [5, 99] });'))).toMatchObject({
    status: 0,
    values,
  });
});

test("a task's result lands no sooner than it could, and a tuned parameter is shown", () => {
  const more = `const [go, found, gain] = [sd("go", Boolean), sd("found", Number), param("gain", 1)];
    const slow = task({ name: "slow", requires: [gain], when: go, output: found, initial: 0, latencyMs: 30, work: ({ gain }) => gain });`;
  const source = robot("sensor((t) => t === 90, go), slow, climb((_, x) => x, found), below(5)", more);
  const { stdout } = shrunk(source, "", " --set gain=7");
  expect(stdout.replace(/ +/g, " ")).toContain(
    "tick gain go result of slow\n0 7 true\n1 7 false\n2 7 false\n3 7 false {value: 7}\n",
  );
});

test("another failure is not taken for the one at hand", () => {
  const nodes = "sensor((t) => (t < 20 ? 3 : 9)), climb((_, x) => (x < 2 ? x.no.such : x)), below(5)";
  expect(shrunk(robot(nodes))).toMatchObject({ values: ["5"], stdout: expect.stringContaining("Invariant_broken") });
});

test("a failure of a strict run is sought under strict safety", () => {
  const source = robot("sensor((t) => t), climb((_, x) => (x > 30 ? Math.random() : 0))");
  const { values, project } = shrunk(source, " --test a.test.ts", " --strict");
  expect([values, project.read("a.test.ts")]).toEqual([["31"], expect.stringContaining('safety: "strict"')]);
});

test("out of time, it writes the best so far", () => {
  const { project, status, stderr } = shrunk(robot(LOCK), " --timeout 0.001ms");
  expect([status, stderr]).toEqual([0, expect.stringContaining("out of time")]);
  expect(project.cli("replay", "robot.ts", "small.mcap").stderr).toContain("failed in the same way");
});

test.each([
  ["does not end in a failure", "sensor(() => 1), climb(() => 0)", ""],
  ["a failure of the input sensor", "sensor((t) => (t < 5 ? 1 : t.no.such)), climb(() => 0)", ""],
  ["failed.mcap is an input", LOCK, " --test failed.mcap --force"],
  ["package.json already exists", LOCK, " --test package.json"],
])("it refuses, and writes nothing: %s", (words, nodes, flags) => {
  const { project, status, stderr } = shrunk(robot(nodes), flags);
  expect([status, stderr, existsSync(project.path("small.mcap"))]).toEqual([2, expect.stringContaining(words), false]);
});
