import type { Browser } from "playwright-core";
import { clock, dynamicModel, firstOf, forEach, lang, retry, sd, sequence, states, typed } from "sd-logic";
import { recordTo } from "sd-logic/log";
import { above, rule } from "sd-logic/verify";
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

  test("shows items, attempts, a failure, a pause, and a rule's margin", async () => {
    const ofTick = (name, logic) => lang({ name, requires: [clock], logic: ({ clock }) => logic(clock.tick) });
    const grip = sequence({
      name: "grip",
      steps: [{ name: "close", until: ofTick("never", () => false), timeoutMs: 5 }],
    });
    const steps = [
      { name: "try", run: retry({ name: "tries", run: grip, attempts: 2 }) },
      { name: "skip", forMs: 2 },
    ];
    const each = forEach({
      name: "each",
      of: ofTick("fruits", () => ["a", "b"]),
      item: sd("fruit", String),
      run: firstOf({ name: "one", steps }),
    });
    const mission = states({
      name: "mission",
      output: sd("phase", typed()),
      initial: "work",
      states: {
        work: { run: each, exits: [{ when: ofTick("alarm", (tick) => tick === 14), to: "wait", pause: true }] },
        wait: { exits: [{ afterMs: 4, to: "work" }] },
      },
    });
    const away = rule({
      name: "away",
      holds: above(
        ofTick("gap", (tick) => Math.abs(tick - 20)),
        3,
      ),
      enforce: false,
    });
    const record = recordTo(project.path("fruit.mcap"));
    await dynamicModel([mission, away], { periodMs: 1 }).run({ ticks: 32, minMs: 0, record });

    const { page, goTo, card, tick, complaints } = await view("fruit.mcap");
    const at = async (tick) => {
      await goTo(tick);
      return [...(await page.locator("#timeline output").allInnerTexts()), await page.innerText("#timeline-event")];
    };
    expect(await at(6)).toEqual([
      ...["work", "item 1 of 2", "try", "attempt 2", "close"],
      'Tick 5: grip/close failed, by the exit "timeout 5 ms"',
    ]);
    expect((await at(15)).at(-1)).toBe('Tick 14: mission/work was paused, by the exit "when alarm"');
    expect((await at(19)).slice(0, 4)).toEqual(["work (resumed)", "item 2 of 2", "try", "attempt 1"]);
    await card("away/margin").getByRole("button", { name: "least -3 at 20" }).click();
    expect([await tick(), complaints]).toEqual([20, []]);
  });

  test("shows both of two runs, from any tick", async () => {
    const { page, goTo, notices, complaints } = await view("a.mcap", "b.mcap", "--from", "12", "--to", "30");
    await goTo(17);
    expect(await page.locator("#timeline output").allInnerTexts()).toEqual(["work", "work", "lift", "drop"]);
    expect(await notices()).toMatch(/First difference at tick 15: job\/step/);
    expect(complaints).toEqual([]);
  });
});
