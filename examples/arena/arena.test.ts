import { join } from "node:path";
import { lang, restore, sd, snapshot, typed } from "sd-logic";
import { recordTo, replay } from "sd-logic/log";
import { afterEach, describe, expect, test } from "vitest";
import { examplePage } from "../../test/support/example-page.js";
import { inkOf } from "../../test/support/page.js";
import { findChromium } from "../../test/support/programs.js";
import { folder, linkedProject, ROOT } from "../../test/support/project.js";
import { arm, holding, phase, pose, score, speed, turn } from "./dimensions.js";
import { allHome } from "./mission.js";
import threaded from "./model.js";
import { robotWith, stopButton } from "./robot.js";
import { findRoute } from "./route.js";
import { statusOf } from "./status.js";

const script = (name) => join(ROOT, "examples/arena", name);
const robot = robotWith(findRoute);
const FLAT_OUT = { minMs: 0, until: allHome };
const local = (machine, name) => machine.history().find(sd(name, typed()));

async function runUntil(machine, name, value) {
  do await machine.run({ minMs: 0, ticks: 1 });
  while (local(machine, name) !== value);
}

/** A snapshot also tells which objects are one, and a thread makes copies. */
const valuesOf = (machine) => snapshot(machine).dimensions.map(({ values }) => values);

afterEach(() => stopButton.push(false));

test("it brings three balls home, alike wherever and however slowly it plans, and that replays", async () => {
  const path = join(folder(), "run.mcap");
  const slow = robotWith((request) => new Promise((resolve) => setTimeout(() => resolve(findRoute(request)), 3)));
  const first = await threaded.run({ ...FLAT_OUT, seed: 3, record: recordTo(path) });
  expect(first.get(score)).toBe(3);
  for (const model of [robot, slow])
    expect(valuesOf(await model.run({ ...FLAT_OUT, seed: 3 }))).toEqual(valuesOf(first));
  const idle = robotWith(expect.unreachable);
  for (const from of [0, 1234]) expect(valuesOf(await replay(idle, path, { from }))).toEqual(valuesOf(first));
});

test("it resumes from a snapshot taken in mid-grab", async () => {
  const lowering = lang({ requires: [arm], logic: ({ arm }) => arm > 0.5 });
  const machine = await robot.run({ minMs: 0, seed: 1, until: lowering });
  expect([machine.get(phase), machine.get(holding)]).toEqual(["collect", false]);
  const resumed = restore(robot, JSON.parse(JSON.stringify(snapshot(machine))));
  expect(snapshot(await resumed.run(FLAT_OUT))).toEqual(snapshot(await machine.run(FLAT_OUT)));
});

test("it grabs again when it misses, and after its last attempt goes on to the next ball", async () => {
  const machine = robot.start({ seed: 1, params: { slip: 1, attempts: 2 } });
  await runUntil(machine, "tries/attempt", 2);
  await runUntil(machine, "tries/attempt", undefined);
  expect([local(machine, "ball/step"), local(machine, "each/index")]).toEqual(["giveUp", 0]);
  await runUntil(machine, "ball/step", "try");
  expect(local(machine, "each/index")).toBe(1);
});

test.each([
  ["visit/step", "go"],
  ["grab/step", "close"],
  ["fetch/step", "carry"],
])("it stops at once where %s is %s, and then goes on from there", async (name, step) => {
  const machine = robot.start({ seed: 1, params: { slip: 0 } });
  await runUntil(machine, name, step);
  await machine.run({ minMs: 0, ticks: 15 });
  stopButton.push(true);
  machine.tick();
  expect([phase, speed, turn].map((sd) => machine.get(sd))).toEqual(["stopped", 0, 0]);
  // A journey waits for longer than its timeout. The jaw goes on shutting, so a grab cannot wait.
  await machine.run({ minMs: 0, ticks: step === "close" ? 5 : 4000 });
  stopButton.push(false);
  machine.tick();
  expect(local(machine, name)).toBe(step);
  expect((await machine.run(FLAT_OUT)).get(score)).toBe(3);
});

test("it runs in Node.js, and no seed of a sweep breaks an invariant or strict safety", () => {
  const { tsx, cli } = linkedProject();
  expect(tsx(script("main.ts")).stdout).toMatch(/parked, .* with 3 of 3 balls home\n$/);
  const sweep = (...flags) => cli("sweep", script("model.ts"), "--simulated", "--ticks", "9001", ...flags);
  expect(sweep("--seeds", "1..8").stdout).toMatch(/^Ran 8 cases; none failed\./m);
  expect(sweep("--strict").stdout).toMatch(/^Ran 1 case; none failed\./m);
  expect(sweep("--set", "slip=1").stdout).toContain("Invariant_broken at supervisor/running/work/homeInTime");
});

describe.runIf(findChromium())("the page", () => {
  const opened = examplePage("arena");

  test("plans on a worker, computes what Node.js does, and draws the robot there", async () => {
    const { page, url } = opened();
    const machine = await robot.run({ minMs: 0, seed: 2, ticks: 900 });
    await page.goto(`${url}?seed=2&ticks=900`);
    await page.getByText(statusOf(machine)).waitFor();
    expect(page.workers()).toHaveLength(1);
    const { x, y } = machine.get(pose);
    const scale = (await page.locator("canvas").boundingBox()).width / 8;
    const ink = await inkOf(page.locator("canvas"), "#2563eb");
    expect([ink.left < x * scale, x * scale < ink.right]).toEqual([true, true]);
    expect([ink.top < (4.5 - y) * scale, (4.5 - y) * scale < ink.bottom]).toEqual([true, true]);
  });

  test("obeys the emergency stop in real time", async () => {
    const { page, url } = opened();
    await page.goto(url);
    const current = (name) => page.locator('#phases [aria-current="true"]', { hasText: name }).waitFor();
    await current(/search|collect/);
    await page.getByRole("button", { name: "Emergency stop" }).click();
    await current("stopped");
    await page.getByRole("button", { name: "Emergency stop", pressed: true }).click();
    await current(/search|collect/);
  });
});
