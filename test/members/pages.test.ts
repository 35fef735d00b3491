// The members of an `instances` in a report and in the live view.
import type { Browser } from "playwright-core";
import { clock, instances, invariant, model, node, sd, states, subsystem, typed, V } from "sd-logic";
import { startLive } from "sd-logic/live";
import { recordTo } from "sd-logic/log";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { poll } from "../live/support.js";
import { INK, inkOf, openReport } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject } from "../support/project.js";

const [orders, order, pose, poses] = ["orders", "order", "pose", "poses"].map((name) => sd(name, typed()));
const driven = sd("driven", Number, { unit: "m" });

/** Each drives along its lane for ten ticks, and rests. "<b>" joins on tick 5, ahead of the rest, and "a" leaves on tick 20. */
function fleetOf(limit = Infinity) {
  const list = node({
    name: "list",
    requires: [clock],
    estimates: [orders],
    logic: ({ clock: { tick } }) => ({
      orders: [tick >= 5 && { id: "<b>", lane: 8 }, tick < 20 && { id: "a", lane: 0 }, { id: 7, lane: 4 }].filter(
        Boolean,
      ),
    }),
  });
  const drive = (name, step) =>
    node({
      name,
      requires: [driven.past(1, V(0))],
      estimates: [driven],
      logic: (it) => ({ driven: it.driven + step }),
    });
  const errand = states({
    name: "errand",
    output: sd("phase", String),
    initial: "go",
    states: { go: { run: drive("on", 1), exits: [{ afterMs: 100, to: "rest" }] }, rest: { run: drive("off", 0) } },
  });
  const locate = node({
    name: "locate",
    requires: [order, driven],
    estimates: [pose],
    logic: ({ order, driven }) => ({ pose: { x: driven, y: order.lane } }),
  });
  const near = invariant({ name: "near", requires: [pose], holds: ({ pose }) => pose.x + pose.y < limit });
  const run = subsystem({ name: "robot", nodes: [errand, locate, near] });
  const fleet = instances({ name: "fleet", of: orders, key: "id", item: order, run, collect: pose, output: poses });
  return model([list, fleet], { periodMs: 10 });
}

const project = linkedProject();
const valueIn = (page, title) =>
  page.locator(".plot", { has: page.getByRole("button", { name: title, exact: true }) }).locator("output");

describe.skipIf(!findChromium())("members", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function report(subject, name) {
    await subject.run({ ticks: 30, minMs: 0, record: recordTo(project.path(name)) }).catch(() => {});
    expect(project.cli("view", name, "--out", `${name}.html`)).toMatchObject({ status: 0 });
    return openReport(browser, project.path(`${name}.html`));
  }

  /** Clicks the dot that is highest on the track, if the dots are in a column. */
  async function clickTopDot(page) {
    const dots = page.locator("#member-dots");
    const [{ left, top }, box] = [await inkOf(dots, INK.a), await dots.boundingBox()];
    await page.mouse.click(box.x + left + 3, box.y + top + 3);
  }

  test("a report has a dot for each, and one's plots, states, values and causes on a click", async () => {
    const { page, goTo, complaints } = await report(fleetOf(), "all.mcap");
    expect(await page.locator("#member option").allInnerTexts()).toEqual([
      "None picked",
      "fleet[a]",
      "fleet[7]",
      "fleet[<b>]",
    ]);
    const dotsAt = async (tick) => goTo(tick).then(() => inkOf(page.locator("#member-dots"), INK.a));
    const [three, two] = [await dotsAt(19), await dotsAt(20)];
    expect(two.pixels / three.pixels).toBeCloseTo(2 / 3, 1);
    expect(two.height / three.height).toBeCloseTo(1 / 2, 1);

    await clickTopDot(page);
    expect(await page.inputValue("#member")).toBe("fleet[<b>]");
    await page.click("[data-unfold]");
    const at = async (tick) => {
      await goTo(tick);
      return [await valueIn(page, "fleet[<b>]/driven").innerText(), await page.innerText("#timeline output")];
    };
    expect([await at(4), await at(15), await at(8)]).toEqual([
      ["–", "–"],
      ["10", "rest"],
      ["4", "go"],
    ]);
    expect(await page.locator("#graph .value").allTextContents()).toContain("{x: 4, y: 8}");
    await page.getByRole("button", { name: "fleet[<b>]/driven", exact: true }).first().click();
    await poll(() => page.innerText(".why")).toContain("fleet[<b>]/robot/errand/go/on");

    await page.selectOption("#member", "fleet[a]");
    await goTo(20);
    expect(await valueIn(page, "fleet[a]/driven").innerText()).toBe("–");
    expect(await valueIn(page, "fleet[<b>]/driven").count()).toBe(0);
    expect(complaints).toEqual([]);
  });

  test("a report opens at the member that failed", async () => {
    const { page } = await report(fleetOf(13), "failed.mcap");
    expect(await page.inputValue("#member")).toBe("fleet[7]");
    await poll(() => valueIn(page, "fleet[7]/driven").innerText()).toBe("9");
  });

  test("the live view shows a member's past on a click, and follows it", async () => {
    const machine = fleetOf().start();
    const live = await startLive(machine);
    onTestFinished(live.close);
    const page = await browser.newPage({ viewport: { width: 1400, height: 1800 } });
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    await page.goto(live.url);
    while (machine.ticks < 8) machine.tick();
    await poll(() => page.locator("#member option").count()).toBe(4);
    await page.selectOption("#member", "fleet[<b>]");
    await poll(() => valueIn(page, "fleet[<b>]/driven").innerText()).toBe("3");
    expect((await inkOf(page.locator("#timeline canvas"), "#a8c7f5")).width).toBeGreaterThan(50);

    while (machine.ticks < 30) machine.tick();
    await poll(() => page.innerText("#timeline output")).toBe("rest");
    expect(await valueIn(page, "fleet[<b>]/driven").innerText()).toBe("10");
    await page.selectOption("#member", "");
    await clickTopDot(page);
    expect(await page.inputValue("#member")).toBe("fleet[<b>]");
    expect(complaints).toEqual([]);
  });
});
