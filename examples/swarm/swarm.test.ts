import { beforeAll, describe, expect, test } from "vitest";
import { examplePage } from "../../test/support/example-page.js";
import { findChromium } from "../../test/support/programs.js";
import { crowd, robots } from "./dimensions.js";
import { distance, RADIUS, WIDTH } from "./floor.js";
import swarm from "./model.js";
import { statusOf } from "./status.js";

const TICKS = 800;
const machine = swarm.start({ seed: 1 });
const phases = new Map();
let nearest = Infinity;

beforeAll(() => {
  while (machine.ticks < TICKS) {
    machine.tick();
    const all = [...machine.get(robots)].sort((a, b) => a.x - b.x);
    for (const [place, robot] of all.entries()) {
      phases.set(robot.id, (phases.get(robot.id) ?? new Set()).add(robot.phase));
      for (let next = place + 1; all[next]?.x - robot.x < 1; next++)
        nearest = Math.min(nearest, distance(robot, all[next]));
    }
  }
});

test("hundreds of robots pass close by each other, and never touch", () => {
  expect(machine.get(robots).length).toBeGreaterThan(280);
  expect(nearest).toBeGreaterThan(2 * RADIUS);
  expect(nearest).toBeLessThan(3 * RADIUS);
});

test("each that has left went through its own states", () => {
  const present = new Set(machine.get(robots).map(({ id }) => id));
  const left = [...phases].filter(([id]) => !present.has(id));
  expect(left.length).toBeGreaterThan(20);
  expect(new Set(left.map(([, seen]) => [...seen].join()))).toEqual(new Set(["arrive,work,leave,gone"]));
});

test("the floor empties once nobody is let in", () => {
  const few = swarm.start({ seed: 2, params: { crowd: 20 } });
  while (few.ticks < 100) few.tick();
  expect(few.get(robots)).toHaveLength(20);
  few.set(crowd, 0);
  while (few.ticks < 1200) few.tick();
  expect(few.get(robots)).toEqual([]);
});

describe.runIf(findChromium())("the page", () => {
  const opened = examplePage("swarm");

  // Chromium rounds sines otherwise than Node.js, and a crowd makes much of that. So this is early in the run.
  test("computes what Node.js does, and draws each robot there", async () => {
    const { page, url } = opened();
    const early = swarm.start({ seed: 1 });
    while (early.ticks < 120) early.tick();
    await page.goto(`${url}?ticks=120`);
    expect(await page.textContent("#status")).toBe(statusOf(early));
    const tails = early
      .get(robots)
      .map(({ x, y, heading }) => ({ x: x - 0.1 * Math.cos(heading), y: y - 0.1 * Math.sin(heading) }));
    const opacities = await page.$eval(
      "canvas",
      (canvas, [points, width]) =>
        points.map(({ x, y }) => {
          const scale = canvas.width / width;
          const [left, top] = [canvas.width / 2 + x * scale, canvas.height / 2 - y * scale];
          return canvas.getContext("2d").getImageData(left, top, 1, 1).data[3];
        }),
      [[...tails, { x: 0, y: 0 }], WIDTH],
    );
    expect(opacities.map((opacity) => opacity > 128)).toEqual([...tails.map(() => true), false]);
  });

  test("runs in real time, and obeys the slider", async () => {
    const { page, url } = opened();
    await page.goto(url);
    await page.getByText(/ [1-9]\d arriving/).waitFor();
    await page.fill("input", "0");
    const admitted = async () =>
      (await page.textContent("#status")).match(/\d+(?= [a-z]{2})/g).reduce((sum, count) => sum + Number(count), 0);
    const nextSecond = async () =>
      page.getByText(new RegExp(`^(?!${Number.parseInt(await page.textContent("#status"), 10)} )\\d+ s:`)).waitFor();
    await nextSecond();
    const before = await admitted();
    await nextSecond();
    expect(await admitted()).toBe(before);
  });
});
