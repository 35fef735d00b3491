import { join } from "node:path";
import { afterEach, describe, expect, test } from "vitest";
import { examplePage } from "../../test/support/example-page.js";
import { findChromium } from "../../test/support/programs.js";
import { linkedProject, ROOT } from "../../test/support/project.js";
import { aim, pose, progress } from "./dimensions.js";
import { distance, distanceFromPath, PATH } from "./path.js";
import robot, { modeSwitch } from "./robot.js";
import { statusOf } from "./status.js";

const script = (name) => join(ROOT, "examples/two-wheels", name);

/** The values of a dimension over the machine's next `ticks`. */
const watch = (machine, dimension, ticks) =>
  Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.get(dimension);
  });

afterEach(() => modeSwitch.push("follow"));

test("joins the path, and stays on it lap after lap", () => {
  const machine = robot.start({ seed: 2 });
  watch(machine, pose, 250);
  expect(Math.max(...watch(machine, pose, 2500).map(distanceFromPath))).toBeLessThan(0.1);
  expect(machine.get(progress)).toBeGreaterThan(2 * PATH.length);
});

test("plans on every tenth tick only", () => {
  const aims = watch(robot.start(), aim, 500);
  const changes = aims.flatMap((point, tick) => (tick > 0 && distance(point, aims[tick - 1]) > 0 ? tick % 10 : []));
  expect(new Set(changes)).toEqual(new Set([0]));
});

test("comes to rest in the stop mode", () => {
  const machine = robot.start();
  watch(machine, pose, 300);
  modeSwitch.push("stop");
  const poses = watch(machine, pose, 200);
  expect(distance(poses[100], poses[199])).toBeLessThan(0.02);
});

test("runs in Node.js, and visits a point", () => {
  const { status, stdout } = linkedProject().tsx(script("main.ts"));
  expect(status).toBe(0);
  const [, x, y] = /visit, x (\S+) m, y (\S+) m/.exec(stdout).map(Number);
  expect(distance({ x, y }, { x: 0, y: 1.5 })).toBeLessThan(0.07);
  expect(stdout).toMatch(/stop, .* 0\.0\d m off the path\n$/);
});

describe.runIf(findChromium())("the page", () => {
  const opened = examplePage("two-wheels");

  test("computes what Node.js does, and draws the robot there", async () => {
    const { page, url } = opened();
    const machine = robot.start({ seed: 1 });
    const at = watch(machine, pose, 900).at(-1);
    await page.goto(`${url}?ticks=900`);
    expect(await page.textContent("#status")).toBe(statusOf(machine));
    // Beside the trail, and within the robot's disc.
    const beside = { x: at.x - 0.07 * Math.sin(at.heading), y: at.y + 0.07 * Math.cos(at.heading) };
    const colour = await page.$eval(
      "canvas",
      (canvas, { x, y }) => {
        const scale = canvas.width / 8;
        const [left, top] = [canvas.width / 2 + x * scale, canvas.height / 2 - y * scale];
        return [...canvas.getContext("2d").getImageData(left, top, 1, 1).data];
      },
      beside,
    );
    expect(colour).toEqual([0x25, 0x63, 0xeb, 0xff]);
  });

  test("drives to a click, and obeys the buttons", async () => {
    const { page, url } = opened();
    await page.goto(url);
    const { width, height } = await page.locator("canvas").boundingBox();
    await page.click("canvas", { position: { x: width / 2 - 1.05 * (width / 8), y: height / 2 + 1.45 * (width / 8) } });
    await page.getByText(/visit, x -1\.0\d m, y -1\.4\d m/).waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await page.getByRole("button", { name: "Stop", pressed: true }).waitFor();
    expect(await page.textContent("#status")).toContain("stop");
  });
});
