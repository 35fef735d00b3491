import type { Browser } from "playwright-core";
import { dynamicModel, node, random, sd } from "sd-logic";
import { recordTo } from "sd-logic/log";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openReport } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject } from "../support/project.js";
import { ROVER } from "../support/rover.js";

describe.skipIf(!findChromium())("why, in a report", () => {
  const project = linkedProject({ "rover.ts": ROVER });
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function view(...logs) {
    expect(project.cli("view", ...logs, "--out", "report.html").status).toBe(0);
    const report = await openReport(browser, project.path("report.html"));
    return { ...report, trees: () => report.page.locator(".why").allTextContents() };
  }
  const said = (log, point) => project.cli("why", log, point).stdout.trimEnd();

  test("a click on a point shows the command's tree, for each run", async () => {
    for (const [log, ...flags] of [["a.mcap"], ["b.mcap", "--set", "speed=2", "--set", "label=<b>"]])
      project.cli("run", "rover.ts", "--ticks", "400", "--min-ms", "0", "--record", log, ...flags);
    const { page, card, tick, goTo, trees, complaints } = await view("a.mcap", "b.mcap");
    const both = (point) => [said("a.mcap", point), said("b.mcap", point)];
    await card("drive").locator(".u-over").click();
    await expect.poll(trees).toEqual(both(`drive@${await tick()}`));
    await goTo(41);
    await expect.poll(trees).toEqual(both("drive@41"));
    expect((await trees())[0]).toMatch(/by the exit "after 800 ms"/);
    await page.locator("[data-key]", { hasText: "title" }).click();
    await expect.poll(trees).toEqual(both("title@41"));
    expect(complaints).toEqual([]);
  });

  test("a long run explains its first and latest ticks, and names the command for the rest", async () => {
    const noises = Array.from({ length: 50 }, (_, i) =>
      node({
        name: `n${i}`,
        requires: [random],
        estimates: [sd(`d${i}`, Number).as("out")],
        logic: ({ random }) => ({ out: random.next() }),
      }),
    );
    await dynamicModel(noises).run({ ticks: 9000, record: recordTo(project.path("long.mcap")) });
    const { card, goTo, trees } = await view("long.mcap");
    await card("d0").getByRole("button").first().click();
    for (const at of [3, 8000]) {
      await goTo(at);
      await expect.poll(trees).toEqual([said("long.mcap", `d0@${at}`)]);
    }
    await goTo(1000);
    await expect.poll(trees).toEqual([expect.stringMatching(/lacks the causes .* sd-logic why long.mcap d0@1000$/)]);
  });
});
