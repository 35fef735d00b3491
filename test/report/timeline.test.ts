import type { Browser } from "playwright-core";
import { dynamicModel, sd, sequence, states, typed } from "sd-logic";
import { recordTo } from "sd-logic/log";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { inkOf, openReport } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject } from "../support/project.js";

const project = linkedProject();

/** Ten ticks of "<b>rest", and then `work` ticks of each of two steps, over and over. */
async function record(name, work, ticks) {
  const steps = ["lift", "drop"].map((step) => ({ name: step, forMs: work }));
  const mission = states({
    name: "mission",
    output: sd("phase", typed()),
    initial: "<b>rest",
    states: {
      "<b>rest": { exits: [{ afterMs: 10, to: "work" }] },
      work: { run: sequence({ name: "job", steps }), exits: [{ done: true, to: "<b>rest" }] },
    },
  });
  await dynamicModel([mission], { periodMs: 1 }).run({ ticks, minMs: 0, record: recordTo(project.path(name)) });
}

describe.skipIf(!findChromium())("the timeline", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
    await Promise.all([record("a.mcap", 15, 80), record("b.mcap", 5, 80)]);
  });
  afterAll(() => browser.close());

  async function view(...args) {
    expect(project.cli("view", ...args, "--out", "report.html")).toMatchObject({ status: 0 });
    return openReport(browser, project.path("report.html"));
  }

  test("has a band for each state and step, lights them on the graph, and hides the cursors", async () => {
    const { page, goTo, complaints } = await view("a.mcap");
    await page.click("#show-states");
    const running = async (tick) => {
      await goTo(tick);
      const lit = await page.locator(".state.running text").allTextContents();
      return [await page.locator("#timeline output").allInnerTexts(), lit.sort()];
    };
    expect(await running(9)).toEqual([["<b>rest", "–"], ["<b>rest"]]);
    expect(await running(25)).toEqual([
      ["work", "drop"],
      ["drop", "runs job", "work"],
    ]);
    expect(await page.locator("#timeline output").last().getAttribute("title")).toBe("Entered from lift: after 15 ms");

    const canvas = page.locator("#timeline canvas");
    const [work, lift] = [await inkOf(canvas, "#f8cd94"), await inkOf(canvas, "#a6ddb5")];
    expect(work.bottom).toBeLessThan(lift.top);
    // Ticks 10 to 65 of the one, and 10 to 80 of the other.
    expect(lift.width / work.width).toBeCloseTo(55 / 70, 1);
    expect(await page.locator("main").textContent()).not.toContain("~");
    expect(complaints).toEqual([]);
  });

  test("shows both of two runs, from any tick", async () => {
    const { page, goTo, notices, complaints } = await view("a.mcap", "b.mcap", "--from", "12", "--to", "30");
    await goTo(17);
    expect(await page.locator("#timeline output").allInnerTexts()).toEqual(["work", "work", "lift", "drop"]);
    expect(await notices()).toMatch(/First difference at tick 15: job\/step/);
    expect(complaints).toEqual([]);
  });
});
