import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { linkedProject, ROOT } from "../../test/support/project.js";
import { simulate } from "./simulate.js";

const { run, truth } = simulate({ seconds: 20 });
const csv = (header, rows) => [header, ...rows.map((row) => header.split(",").map((key) => row[key]))].join("\n");
const FILES = {
  "data/start.csv": csv("t,x,y,heading", [run.start]),
  "data/odometry.csv": csv("t,distance,turn", run.odometry),
  "data/beacons.csv": csv(
    "id,x,y",
    run.ranges.slice(0, 4).map((range, id) => ({ ...range, id })),
  ),
  "data/ranges.csv": csv(
    "t,beacon,range",
    run.ranges.map((range, i) => ({ ...range, beacon: i % 4 })),
  ),
};
const TRUTH = { "data/truth.csv": csv("t,x,y,heading", [run.start, ...truth]) };

const MODEL = join(ROOT, "examples/plaza/model.ts");
const plaza = (project, ...args) => project.tsx(join(ROOT, "examples/plaza/main.ts"), ...args);

test("with no folder it runs on simulated data", () => {
  const { status, stdout } = plaza(linkedProject());
  expect(status).toBe(0);
  expect(Number(/Position RMSE: (\S+) m/.exec(stdout)[1])).toBeLessThan(0.3);
});

test("writes a row for each odometry row, the same with and without the truth", () => {
  const project = linkedProject(FILES);
  expect(plaza(project, "data", "--out", "blind.csv").stdout).not.toContain("RMSE");
  project.write(TRUTH);
  expect(plaza(project, "data", "--out", "track.csv").stdout).toMatch(/RMSE: 0\.\d+ m over 100 rows/);
  const [header, ...rows] = project.read("track.csv").trim().split("\n");
  expect(header).toBe("t,x,y,heading");
  expect(rows.map((row) => Number(row.split(",")[0]))).toEqual(run.odometry.map(({ t }) => t));
  expect(project.read("blind.csv")).toBe(project.read("track.csv"));
});

test.each([
  [{ "data/ranges.csv": "t,beacon,range\n1,0,5\n2,9,5" }, [], "ranges.csv, line 3: beacon 9 is not in"],
  [{ "data/odometry.csv": "t,distance,turn\n2,0,0\n1,0,0" }, [], "odometry.csv, line 3: t goes back from 2 to 1"],
  [{}, ["--filter", "ukf"], '--filter must be ekf or particle, not "ukf"'],
  [{}, ["--set", "noise=1"], 'there is no setting "noise"'],
  [{}, ["--out", "data/ranges.csv"], "is one of the data's files"],
])("refuses bad input in one line, and writes nothing: %#", (files, args, message) => {
  const project = linkedProject({ ...FILES, ...files });
  const { status, stderr } = plaza(project, "data", "--out", "track.csv", ...args);
  expect({ status, lines: stderr.trim().split("\n") }).toEqual({
    status: 2,
    lines: [expect.stringContaining(message)],
  });
  expect(existsSync(project.path("track.csv"))).toBe(false);
});

describe.each(["ekf", "particle"])("a recording of the %s filter", (filter) => {
  test("replays exactly without the data", () => {
    const project = linkedProject(FILES);
    expect(plaza(project, "data", "--filter", filter, "--record", "run.mcap").status).toBe(0);
    expect(project.cli("replay", MODEL, "run.mcap", "--model", filter)).toMatchObject({ status: 0 });
  });
});

test("a changed setting shows in a replay", () => {
  const project = linkedProject(FILES);
  plaza(project, "data", "--set", "gate=1", "--record", "run.mcap");
  const { status, stdout, stderr } = project.cli("replay", MODEL, "run.mcap", "--model", "ekf");
  expect(status).toBe(1);
  expect(stdout + stderr).toContain("kalman");
});

test("a sweep over a recorded run finds the noise that the ranges have", () => {
  const project = linkedProject();
  plaza(project, "--record", "run.mcap");
  const flags = "--model ekf --logs run.mcap --set rangeNoise=0.01,0.55,30 --minimize surprise".split(" ");
  expect(project.cli("sweep", MODEL, ...flags).stdout).toMatch(/surprise.mean +worst +failed\n +0.55 /);
});
