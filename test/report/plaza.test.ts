// From a recording of the lawn mower to its report.
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { INK, inkOf, openReport } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject, ROOT } from "../support/project.js";

const project = linkedProject();
const replay = (log) => project.cli("replay", join(ROOT, "examples/plaza/model.ts"), log, "--model", "ekf");
const asInTrack = (text) => Number(text).toFixed(4);
const trackOf = (name) => parse(project.read(`${name}.csv`), { columns: true });

/** From the tracks that the example itself wrote, which owe nothing to the logs. */
function firstDivergence() {
  const [usual, strict] = ["usual", "strict"].map(trackOf);
  const tick = usual.findIndex(({ x }, row) => x !== strict[row].x);
  return { tick, values: [usual[tick].x, strict[tick].x] };
}

beforeAll(() => {
  for (const [name, ...settings] of [["usual"], ["strict", "--set", "gate=2"]]) {
    const args = ["--filter", "ekf", "--out", `${name}.csv`, "--record", `${name}.mcap`, ...settings];
    expect(project.tsx(join(ROOT, "examples/plaza/main.ts"), ...args).status).toBe(0);
  }
});

test("it replays exactly, and a changed setting diverges where the tracks part", () => {
  const { tick } = firstDivergence();
  expect(tick).toBeGreaterThan(0);
  expect(replay("usual.mcap")).toMatchObject({ status: 0 });
  expect(replay("strict.mcap")).toMatchObject({ status: 1, stderr: expect.stringContaining(`tick ${tick}, kalman`) });
});

test("its export holds the track", () => {
  const positions = (rows) => rows.map(({ x, y }) => [x, y].map(asInTrack));
  expect(positions(parse(project.cli("export", "usual.mcap").stdout, { columns: true }))).toEqual(
    positions(trackOf("usual")),
  );
});

test.skipIf(!findChromium())("its report shows that divergence, and both tracks in their true shape", async () => {
  expect(project.cli("view", "usual.mcap", "strict.mcap", "--out", "report.html").status).toBe(0);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const report = await openReport(browser, project.path("report.html"));
  const { tick, values } = firstDivergence();
  expect(await report.tick()).toBe(tick);
  const [, ...shown] = /estimate.x, from kalman, is (\S+) in A and (\S+) in B/.exec(await report.notices());
  expect(shown.map(asInTrack)).toEqual(values);

  const canvas = report.page.locator("#track canvas");
  await expect.poll(async () => (await inkOf(canvas, INK.mark)).pixels, { timeout: 30_000 }).toBeGreaterThan(50);
  for (const [name, colour] of [
    ["usual", INK.a],
    ["strict", INK.b],
  ]) {
    const track = trackOf(name);
    const extent = (axis) => Math.max(...track.map((row) => row[axis])) - Math.min(...track.map((row) => row[axis]));
    const { width, height } = await inkOf(canvas, colour);
    expect(height).toBeGreaterThan(200);
    expect(width / height).toBeCloseTo(extent("x") / extent("y"), 1);
  }
  expect(report.complaints).toEqual([]);
});
