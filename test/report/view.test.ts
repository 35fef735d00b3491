import { readFileSync, writeFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { INK, inkOf, openReport } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject } from "../support/project.js";
import { recordSignals } from "../support/record.js";

const project = linkedProject();
const record = (name, signals, recording) => recordSignals(project.dir, name, signals, recording);

test("a wrong call is one message, and overwrites nothing", async () => {
  const log = readFileSync(await record("small.mcap", { a: () => 1 }, { ticks: 3 }));
  project.write({ "old.html": "earlier" });
  for (const [args, message] of [
    [["missing.mcap", "--out", "old.html"], "cannot read missing.mcap"],
    [["small.mcap", "--from", "9", "--out", "old.html"], "no whole tick from 9"],
    [["small.mcap", "--from", "2", "--to", "1", "--out", "old.html"], "is after"],
    [["other.mcap", "--out", "small.mcap"], "the name of a log"],
  ]) {
    const stderr = expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`));
    expect(project.cli("view", ...args)).toMatchObject({ status: 2, stderr });
  }
  expect([project.read("old.html"), readFileSync(project.path("small.mcap"))]).toEqual(["earlier", log]);
});

describe.skipIf(!findChromium())("in a browser", () => {
  let browser: Browser;
  let report: Awaited<ReturnType<typeof openReport>>;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    expect(report.complaints).toEqual([]);
    await report.page.close();
  });
  afterAll(() => browser.close());

  async function view(args, viewport) {
    expect(project.cli("view", ...args, "--out", "report.html").status).toBe(0);
    report = await openReport(browser, project.path("report.html"), viewport);
    return report;
  }
  const poll = (read) => expect.poll(read, { timeout: 30_000 });
  const cursorsOf = (page) =>
    page.locator(".cursor").evaluateAll((all) => all.map(({ style }) => Number.parseFloat(style.left)));

  test("the cursor follows the mouse and the keys, and zooming moves every plot", async () => {
    const signals = { n: (t) => t / 4, mode: (t) => (t < 50 ? "idle" : "mow"), pair: (t) => ({ on: t > 9, v: [t] }) };
    await record("plain.mcap", signals, { ticks: 101, periodMs: 20, units: { n: "m/s" } });
    const { page, card, tick, valuesOnGraph, notices } = await view(["plain.mcap"]);
    expect(await page.locator(".plot h2").allInnerTexts()).toEqual(["n", "mode", "pair.on", "pair.v[i]"]);
    expect(await card("n").locator(".unit").innerText()).toBe("m/s");
    expect(await notices()).toBe("");

    const area = await card("n").locator(".u-over").boundingBox();
    const at = (part) => [area.x + part * area.width, area.y + 20];
    await page.mouse.move(...at(0.5));
    expect([await tick(), await page.innerText("#time")]).toEqual([50, "1 s"]);
    expect(await Promise.all([0, 1, 2].map(valuesOnGraph))).toEqual([["12.5"], ['"mow"'], ["{on: true, v: [50]}"]]);
    await page.keyboard.press("ArrowLeft");
    expect([await valuesOnGraph(1), await card("n").locator("output").innerText()]).toEqual([['"idle"'], "12.25"]);

    await page.mouse.down();
    await page.mouse.move(...at(0.75), { steps: 3 });
    await page.mouse.up();
    await page.mouse.move(...at(0.2));
    expect(await tick()).toBe(55);
    await poll(async () => (await cursorsOf(page)).map((left) => Math.round(left / 10))).toEqual([2, 2, 2, 2]);
    await page.mouse.click(...at(0.2));
    await page.mouse.move(...at(0.9));
    expect(await tick()).toBe(55);

    await page.fill("#filter", "PAIR");
    expect(await page.locator(".plot:visible").count()).toBe(2);
    await page.click("#show-table");
    expect(await page.locator("#table td").first().innerText()).toBe("13.75");
  });

  test("a circle is round in the x-y plot, wide or narrow", async () => {
    const pose = (t) => ({ x: 5e6 + Math.cos(t / 10), y: Math.sin(t / 10) });
    await record("circle.mcap", { pose }, { ticks: 70 });
    const { page } = await view(["circle.mcap"]);
    for (const width of [1400, 380]) {
      await page.setViewportSize({ width, height: 900 });
      await poll(async () => {
        const ink = await inkOf(page.locator("#track canvas"), INK.a);
        return ink.width > 150 && ink.right < width && Math.abs(ink.width - ink.height) <= 2;
      }).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  });

  test("a track shows each fix between two gaps, held or not", async () => {
    const gps = (t) => (t % 10 === 5 ? { x: t, y: t % 20 } : t === 96 ? { x: 95, y: 15 } : undefined);
    await record("fixes.mcap", { gps }, { ticks: 100 });
    const { page } = await view(["fixes.mcap"]);
    const ink = () => inkOf(page.locator("#track canvas"), INK.a);
    await poll(async () => (await ink()).pixels).toBeGreaterThan(10 * 9);
    const { pixels, width, height } = await ink();
    expect(pixels).toBeLessThan(10 * 50); // dots, with no line between them
    expect((width - 3) / (height - 3)).toBeCloseTo(90 / 10, 0); // less a dot's own size
  });

  test("a thinned pair of runs keeps a one-tick spike, a NaN and the exact first difference", async () => {
    const wave = (t) => ({ 12345: 50, 23456: Number.NaN })[t] ?? Math.sin(t);
    await record("a.mcap", { wave, pose: (t) => ({ v: t / 7 }) }, { ticks: 33_000 });
    await record("b.mcap", { pose: (t) => ({ v: t / 7 + (t === 31415 ? 1e-12 : 0) }) }, { ticks: 33_000 });
    const { page, card, tick, notices, valuesOnGraph, goTo } = await view(["a.mcap", "b.mcap"]);
    const values = [31415 / 7, 31415 / 7 + 1e-12];
    expect(await notices()).toContain(
      `tick 31,415: pose.v, from make pose, is ${values[0]} in A and ${values[1]} in B`,
    );
    expect(await notices()).toMatch(/Thinned. Plots of wave, pose keep the extremes of every \d+ ticks/);
    expect(await tick()).toBe(31415);
    expect(await page.locator("#detail p").allInnerTexts()).toEqual(values.map((v) => `{v: ${v}}`));
    await page.keyboard.press("ArrowLeft");
    expect([await tick(), await page.locator("#graph .differs").count()]).toEqual([31414, 0]);

    const canvas = card("wave").locator("canvas");
    await poll(async () => (await inkOf(canvas, INK.a)).height).toBeGreaterThan(70);
    for (const ink of [INK.mark, INK.nan]) expect((await inkOf(canvas, ink)).pixels).toBeGreaterThan(20);
    const area = await card("wave").locator(".u-over").boundingBox();
    await page.mouse.move(area.x + 0.378 * area.width, area.y + 20);
    expect([await tick(), await valuesOnGraph(0)]).toEqual([12345, ["50", "–"]]);
    await goTo(101);
    expect((await valuesOnGraph(1))[0]).toMatch(/^~/);

    await page.close();
    const part = await view(["a.mcap", "b.mcap", "--from", "100", "--to", "200"]);
    expect(await part.notices()).toMatch(/^No difference: .* from tick 100 to 200.\nOnly in A: wave.$/);
  });

  test("a failed tick, a cut, a missing dimension and unequal spans are said plainly", async () => {
    const fails = (t) => (t === 7 ? JSON.parse("{") : t);
    await record("failed.mcap", { a: fails, big: () => 0, old: () => 1 }, { ticks: 9, omit: ["big"] });
    const later = await record("later.mcap", { a: (t) => t }, { from: 500, ticks: 9 });
    writeFileSync(later, readFileSync(later).subarray(0, -20));
    const { notices, goTo, valuesOnGraph } = await view(["failed.mcap", "later.mcap"]);
    expect((await notices()).split("\n")).toEqual([
      "Nothing to compare: the runs share no tick.",
      expect.stringMatching(/^failed.mcap failed on tick 7: Node_failed: make a threw/),
      expect.stringMatching(/^later.mcap is cut short after tick 508/),
      "Not recorded: big. Only in A: old.",
    ]);
    await goTo(250);
    expect(await valuesOnGraph(0)).toEqual(["–"]);
    await goTo(503);
    expect(await valuesOnGraph(0)).toEqual(["–", "503"]);
  });

  test("users' text stays text", async () => {
    const evil = '</script><img src=x onerror="alert(1)"><!--$&';
    const signals = { [evil]: (t) => (t === 2 ? JSON.parse(evil) : { [evil]: evil + t }) };
    await record("<i>.mcap", signals, { ticks: 3, units: { [evil]: evil } });
    const { page, goTo } = await view(["<i>.mcap"]);
    await goTo(1);
    await page.click("[data-key]");
    expect(await page.innerText("#detail p")).toBe(`{${JSON.stringify(evil)}: ${JSON.stringify(`${evil}1`)}}`);
    expect(await page.locator(".unit").innerText()).toBe(evil);
    expect([await page.title(), await page.locator("img, #top i").count()]).toEqual(["<i>.mcap · sd-logic", 0]);
    expect(project.read("report.html")).toContain("Leon Sorokin");
  });

  test("numbers of any size are plotted, and infinities marked", async () => {
    const sizes = { huge: (t) => (t - 1) * 1e250, tiny: (t) => t * 1e-250, close: (t) => 1e15 + t * 400 };
    const edge = (t) => [Number.MAX_VALUE, -Number.MAX_VALUE, Infinity][t];
    await record("sizes.mcap", { ...sizes, edge, least: (t) => t * Number.MIN_VALUE }, { ticks: 3 });
    const { card } = await view(["sizes.mcap"]);
    for (const name of Object.keys(sizes)) {
      await poll(async () => (await inkOf(card(name).locator("canvas"), INK.a)).height).toBeGreaterThan(70);
    }
    expect((await inkOf(card("edge").locator("canvas"), INK.infinity)).pixels).toBeGreaterThan(10);
  });

  test("a spike between gaps shows", async () => {
    await record("gaps.mcap", { rare: (t) => (t % 4 === 3 ? undefined : t === 10_001 ? 9 : 0) }, { ticks: 20_000 });
    const { card } = await view(["gaps.mcap"]);
    await poll(async () => (await inkOf(card("rare").locator("canvas"), INK.a)).height).toBeGreaterThan(70);
  });

  test("100 dimensions and a 500-element array stay usable", async () => {
    const scan = (t) => Float64Array.from({ length: 500 }, (_, i) => (t === 33 && i === 444 ? 99 : i / 7000));
    const many = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`d${i}`, (t) => t * (i + 1)]));
    await record("wide.mcap", { scan, ...many }, { ticks: 50 });
    const { page, card, goTo, valuesOnGraph } = await view(["wide.mcap"], { width: 1400, height: 900 });
    await goTo(33);
    expect(await card("scan[*]").locator("output").allInnerTexts()).toEqual(["99", "0"]);
    expect(await page.locator("canvas").count()).toBeLessThan(20);
    await page.click('[data-key="0"]');
    expect(JSON.parse(await page.innerText("#detail p"))).toEqual([...scan(33)]);
    await page.click("#graph-back");
    await page.click('[data-key="100"]');
    await card("d99").locator("canvas").waitFor();
    expect(await valuesOnGraph(100)).toEqual(["3300"]);
  });
});
