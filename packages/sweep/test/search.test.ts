import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { search } from "../../../dist/sweep.js";
import { linkedProject } from "../../../test/support/project.js";
import { plant, wordsOf } from "./support.js";

/** A cart in the wind, which random gusts never carry as far as the wall. */
const cart = ({ wall = 70, inside = "", nodes = "" } = {}) => `
import * as fs from "node:fs";
import { lang, model, node, output, param, sd, states, V } from "sd-logic";
import { above, below, goal, implies, rule, vary } from "sd-logic/verify";
const [wind, x, mode] = [sd("wind", Number), sd("x", Number), sd("mode", String)];
const far = lang({ name: "far", requires: [x], logic: ({ x }) => x > 1000 });
export default model([
  vary({ name: "gusts", output: wind, range: [-1, 1], everyMs: 20 }),
  node({ name: "cart", requires: [x.past(1, V(0)), wind, param("drag", 0)], estimates: [x], logic({ x, wind, drag }) {
    ${inside}
    return { x: x + (x > 20 && x < 30 ? -wind : wind) * (1 - drag) };
  } }),
  states({ name: "modes", output: mode, initial: "near", states: { near: { exits: [{ when: far, to: "lost" }] }, lost: {} } }),
  rule({ name: "clear", holds: below(x, ${wall}) }),
  rule({ name: "slows", holds: implies(far, below(wind, 0)) }),
  output({ name: "motor", requires: [x], write: () => fs.writeFileSync("moved", "") }),
  ${nodes}
], { periodMs: 10 });`;

const projectOf = (source) => {
  const project = linkedProject({ "sim.ts": source });
  return {
    ...project,
    file: project.path("sim.ts"),
    search: (line) => project.cli("search", "sim.ts", ...wordsOf(line)),
  };
};

test("it ends at the first failure, with a log that replays to it, and moves no motor", () => {
  const project = projectOf(cart({ wall: 20.5 }));
  project.write({ "failed.mcap": "earlier" });
  const { status, stdout } = project.search("--ticks 100 --set drag=0..0.5 --threads 1 --out a.html");
  const [message] = /^Rule_broken: clear .*/m.exec(stdout);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/Found a failure in \d+ runs?\. Wrote failed-2.mcap and a.html/),
  ]);
  expect(project.cli("replay", "sim.ts", "failed-2.mcap").stderr).toContain(message);
  expect(project.read("a.html")).toContain("Rule_broken at clear");
  expect([project.read("failed.mcap"), existsSync(project.path("moved"))]).toEqual(["earlier", false]);
});

test("with no failure, it tells the smallest margins and what was never reached", () => {
  const { status, stdout } = projectOf(cart({ wall: 200 })).search("--ticks 10 --budget 30 --threads 1");
  expect(status).toBe(0);
  expect(stdout).toMatch(/clear +190\n/);
  expect(stdout).toContain("States never entered (1 of 2):\n  modes: lost");
  expect(stdout).toContain("Exits never taken (1 of 1):\n  modes: near -> lost when far");
  expect(stdout).toContain("Implies that never applied (1 of 1):\n  slows: implies(far, below(wind, 0))");
  expect(stdout).toMatch(/Found no failure in (29|30) runs, which does not prove/);
});

test("one seed gives one result on any number of threads, and another seed another", async () => {
  const { file } = projectOf(cart({ wall: 200 }));
  const options = { file, ticks: 40, budget: 300, params: { drag: { from: 0, to: 0.1 } } };
  const progress = async (more) => {
    const heard = [];
    return { ...(await search({ ...options, ...more, onProgress: ({ runs }) => heard.push(runs) })), heard };
  };
  const [one, three, other] = await Promise.all(
    [{ threads: 1 }, { threads: 3 }, { threads: 1, seed: 1 }].map(progress),
  );
  expect(three).toEqual(one);
  expect(other.heard).not.toEqual(one.heard);
});

test("a missed goal is a failure, which shrink takes", () => {
  const project = projectOf(cart({ nodes: 'goal({ name: "moves", reached: above(x, 0) })' }));
  expect(project.search("--ticks 10 --threads 1").stdout).toContain("Goal_missed: moves was not reached in 10 ticks");
  expect(project.cli("shrink", "sim.ts", "failed.mcap").stdout).toContain("Goal_missed: moves");
});

test("a run that ends its process is the failure", async () => {
  const { file } = projectOf(cart({ inside: 'if (x < -5) { process.kill(process.pid, "SIGKILL"); for (;;); }' }));
  expect((await search({ file, ticks: 10, threads: 1 })).failure).toMatchObject({ code: "Exited" });
});

test("tuning beats a grid of more runs, and writes a file for --params and a page of its trials", () => {
  const inside = "return { x: 0, error: (kp - 1.234) ** 2 + (n - 0.6 * kp) ** 2 + 0.001 * random.next() };";
  const project = projectOf(plant({ inside }));
  const ran = project.search(
    "--ticks 2 --set kp=0..3 --set n=-2..2 --seeds 1..3 --minimize error --threads 1 --out a.html",
  );
  expect(ran).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Tuned in 150 runs. Wrote best.json and a.html."),
  });
  // A grid of 400 settings is 0.16 and 0.21 apart.
  const { kp, n } = JSON.parse(project.read("best.json"));
  expect(Math.hypot(kp - 1.234, n - 0.6 * 1.234)).toBeLessThan(0.04);
  expect(project.read("a.html")).toContain("Trial 50, ");
  expect(project.cli(...wordsOf("run sim.ts --ticks 1 --params best.json")).status).toBe(0);
});

test("tuning ranks a setting that fails last, tries each of a list once, and keeps the margins", async () => {
  const { file } = projectOf(cart({ wall: 1 }));
  const options = { file, ticks: 10, seeds: { from: 1, to: 6 }, params: { drag: [0, 1, 0.99, 1] }, threads: 1 };
  const { best, runs, margins, written } = await search({ ...options, maximize: "x.max" });
  expect(best.map(({ params, failed }) => [params.drag, failed > 0])).toEqual([
    [0.99, false],
    [1, false],
    [0, true],
  ]);
  expect(best[2].score).toBeGreaterThan(best[0].score);
  expect(best[0].worst).toBeLessThan(best[0].score);
  expect([runs, written, margins]).toEqual([18, [], { clear: expect.closeTo(0.97, 1), slows: Infinity }]);
});

test.each([
  [{ ticks: undefined }, "give `ticks`"],
  [{ budget: 0 }, "`budget` must be"],
  [{ samples: 5 }, "samples"],
  [{ out: "a.csv" }, "cannot tell what to write to a.csv"],
  [{ out: "a.mcap", minimize: "x" }, "Tuning writes its parameters to .json"],
  [{ out: ["a.html", "b.html"] }, "two files of one kind"],
  [{ measure: "x" }, "`measure` needs"],
  [{ minimize: "x" }, "nothing to tune"],
  [{ minimize: "x", params: { kp: [1, 2] }, seeds: [1, 2, 3], budget: 2 }, "too small"],
])("%j is refused", async (options, message) => {
  await expect(search({ file: projectOf(plant()).file, ticks: 1, threads: 1, ...options })).rejects.toThrow(message);
});

test("a log is not overwritten unasked", async () => {
  const { file, path, write } = projectOf(cart({ wall: 1 }));
  write({ "a.mcap": "earlier" });
  const options = { file, ticks: 5, threads: 1, out: path("a.mcap") };
  await expect(search(options)).rejects.toThrow("already exists");
  expect((await search({ ...options, force: true })).written).toEqual([path("a.mcap")]);
});
