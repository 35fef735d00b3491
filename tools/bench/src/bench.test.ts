import { execFileSync } from "node:child_process";
import { afterAll, expect, test } from "vitest";
import { writtenOut } from "./contestants/by-hand.js";
import { library } from "./contestants/library.js";
import { Project } from "./project.js";
import { confirmed } from "./race.js";
import {
  depthRace,
  mannersRace,
  membersRace,
  numbersRace,
  objectsRace,
  rivalsRace,
  robotsRace,
  statesRace,
  tutorialRace,
} from "./races.js";
import { quantile } from "./report.js";
import { bundle, TUTORIAL_PROGRAM } from "./sections/size.js";

const project = new Project();
afterAll(() => project.remove());

test.each([
  ["numbers", numbersRace(5), 5],
  ["other ways to write and run", mannersRace(5), 5],
  ["states", statesRace(3), 1],
  ["other libraries", rivalsRace(5), 5],
  ["objects", objectsRace(5), 5],
  ["a deep history", depthRace(5, 7), 5],
  ["the tutorial", tutorialRace(), 3],
  ["members", membersRace(3), 1],
  ["members with states", robotsRace(3), 1],
])("the contestants agree on %s", async (_, race, dimensions) => {
  const values = await confirmed(project, race, ([lane]) => lane.ask("values", 0));
  expect(values).toHaveLength(dimensions);
});

test("the chain is the standard one", async () => {
  const race = { contestants: [library("ours", { nodes: 6 })] };
  const d = new Array(6).fill(0);
  for (let tick = 0; tick < 16; tick++)
    for (const i of d.keys()) d[i] = 0.5 * d[i] + (i && 0.25 * d[i - 1]) + (i && 0.125 * d[i >> 1]) + 1;
  expect(await confirmed(project, race, ([lane]) => lane.ask("values", 0))).toEqual(d);
});

test("a contestant that computes something else stops the race", async () => {
  const contestants = [writtenOut({ nodes: 3 }), library("odd", { nodes: 3, depth: 2 })];
  await expect(confirmed(project, { contestants }, expect.unreachable)).rejects.toThrow(
    '"odd" and "By hand" differ after tick 3.',
  );
});

test("a contestant that dies stops the race", async () => {
  const contestants = [writtenOut({ nodes: 3 }), { name: "dead", source: "process.exit(1);" }];
  await expect(confirmed(project, { contestants }, expect.unreachable)).rejects.toThrow('"dead" has ended');
});

test("quantiles count from the sorted values", () => {
  expect([0, 0.5, 0.99, 1].map((share) => quantile([10, 9, 1, 30, 2], share))).toEqual([1, 9, 30, 30]);
});

test("the tutorial bundles to a working program of at most 17 kB, gzipped", () => {
  const { code, gzipped } = bundle(project, TUTORIAL_PROGRAM);
  const printed = (source) => Number(execFileSync(process.execPath, [project.write("robot.js", source)]));
  expect(printed(code)).toBeGreaterThan(50);
  expect(printed(code)).toBe(printed(TUTORIAL_PROGRAM));
  expect(gzipped).toBeLessThanOrEqual(17_000);
});
