import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Browser } from "playwright-core";
import { dynamicModel, output, param } from "sd-logic";
import { startLive } from "sd-logic/live";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { INK, inkOf } from "../support/page.js";
import { findChromium, launchChromium } from "../support/programs.js";
import { linkedProject } from "../support/project.js";
import { ROVER } from "../support/rover.js";
import { poll, serve } from "./support.js";

const project = linkedProject({ "rover.ts": ROVER });

test("a wrong call is one message", () => {
  for (const [args, message] of [
    [["--live", "99999"], "must be a port"],
    [["--host", "127.0.0.1"], "--host needs --live"],
    [["--live", "--host", ""], "host must be"],
  ]) {
    expect(project.cli("run", "rover.ts", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
});

test("it works from CommonJS, and a view that is left open does not keep the process", () => {
  const source = `const machine = require("sd-logic").dynamicModel([]).start();
    require("sd-logic/live").startLive(machine).then(({ url }) => fetch(url)).then(({ status }) => console.log(status));`;
  project.write({ "open.cjs": source });
  expect(project.node(["open.cjs"])).toMatchObject({ status: 0, stdout: "200\n" });
});

describe.skipIf(!findChromium())("in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function open(url) {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1500 } });
    page.setDefaultTimeout(120_000);
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("request", (request) => [url, "data:,"].includes(request.url()) || complaints.push(request.url()));
    onTestFinished(() => page.close());
    await page.goto(url);
    await poll(() => page.innerText("#state")).toBe("Running");
    return { page, complaints, titles: () => page.locator(".plot h2").allInnerTexts() };
  }

  test("a run is watched and tuned, survives a reload, says that it has ended, and replays", async () => {
    const child = spawn(process.execPath, [project.bin, "run", "rover.ts", "--live", "--record", "tuned.mcap"], {
      cwd: project.dir,
    });
    onTestFinished(() => child.kill());
    let stderr = "";
    child.stderr.on("data", (data) => (stderr += data));
    await poll(() => stderr).toMatch(/^Live at http:.*\n/);
    const { page, complaints, titles } = await open(stderr.match(/http:\S+/)[0]);
    const lit = () => page.locator(".state.running text").allTextContents();

    await poll(titles).toEqual(["distance", "drive", "turn"]);
    await poll(async () => (await inkOf(page.locator(".plot canvas").first(), INK.a)).height).toBeGreaterThan(40);
    await poll(() => page.innerText("#track-choices")).toContain("pose.x, pose.y");
    await poll(async () => (await inkOf(page.locator("#timeline canvas"), "#f8cd94")).pixels).toBeGreaterThan(50);
    expect(await page.locator("main").textContent()).not.toMatch(/~(mission|planner)/);

    const params = page.locator("#params");
    await params.getByLabel("halt").check();
    await page.click("#show-states");
    await poll(lit).toEqual(["stopped"]);
    await page.click("#show-graph");
    await params.getByLabel("speed from 0 to 3").fill("2.5");
    await params.getByLabel("label").fill("<img src=x>");
    await params.getByLabel("gain", { exact: true }).fill("9");
    await page.keyboard.press("Enter");
    await poll(() => page.innerText("#refusal")).toContain("from 0 to 8");
    expect(await params.getByLabel("gain", { exact: true }).inputValue()).toBe("2");
    await poll(() => page.textContent("#graph")).toContain('title"<img src=x');

    await page.click("#picker summary");
    await page.locator("#picks").getByLabel("turn").uncheck();
    await page.locator("#picks").getByLabel("phase").check();
    await page.selectOption("#window", "Infinity");
    await page.reload();
    await poll(titles).toEqual(["distance", "phase", "drive"]);
    await poll(() => params.getByLabel("speed (m/s)").inputValue()).toBe("2.5");
    // The state "fetch" last ran before the reload.
    await poll(async () => (await inkOf(page.locator("#timeline canvas"), "#f8cd94")).pixels).toBeGreaterThan(10);

    child.kill("SIGINT");
    expect((await once(child, "close"))[0]).toBe(0);
    await poll(() => page.innerText("#state")).toMatch(/^The run has ended, after [\d,]+ ticks/);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    await download.saveAs(project.path("params.json"));
    expect(JSON.parse(project.read("params.json"))).toEqual({ speed: 2.5, gain: 2, halt: true, label: "<img src=x>" });
    expect(complaints).toEqual([]);
    expect(project.cli("run", "rover.ts", "--ticks", "1", "--params", "params.json").stderr).toMatch(/speed +2.5/);
    expect(project.cli("replay", "rover.ts", "tuned.mcap").status).toBe(0);
  });

  test("a whole-number parameter's slider takes whole steps", async () => {
    const tries = param("tries", 2, { range: [0.5, 9], integer: true });
    const machine = dynamicModel([output({ name: "use", requires: [tries], write() {} })]).start();
    const live = await startLive(machine);
    onTestFinished(live.close);
    const { page } = await open(live.url);
    await poll(() => page.getByRole("spinbutton", { name: "tries" }).inputValue()).toBe("2");
    await page.getByLabel("tries from").press("ArrowRight");
    await poll(() => machine.tick() ?? machine.get(tries)).toBe(3);
  });

  test("it pauses at a click, and tells of overruns and a failure, as text", async () => {
    const { machine, live } = await serve((tick) => (tick < 100 ? { "<i>": tick } : JSON.parse("<b>")), {
      title: "</title><b>",
    });
    const { page, complaints, titles } = await open(live.url);
    await page.selectOption("#window", "Infinity");
    await machine.run({ ticks: 41, minMs: 1e-6 });
    await poll(() => page.innerText("#time")).toBe("Tick 40, 0.80 s");
    expect(await page.innerText("#overruns")).toMatch(/^\d+ overruns; tick \d+ took/);

    await page.locator(".plot .u-over").click();
    expect([await page.innerText("#time"), await page.innerText(".plot output")]).toEqual(["Tick 20, 0.40 s", "40"]);
    await expect(machine.run({ minMs: 0 })).rejects.toThrow("Node_failed");
    await poll(() => page.innerText("#failure")).toContain("<b>");
    expect(await page.innerText("#time")).toBe("Tick 20, 0.40 s");
    await page.click("#pause");
    await poll(() => page.innerText("#time")).toBe("Tick 99, 1.98 s");

    await page.locator("[data-key]", { hasText: "shape" }).click();
    await poll(titles).toEqual(["out", 'shape["<i>"]']);
    expect([await page.innerText("#runs b"), await page.locator("b").count(), complaints]).toEqual([
      "</title><b>",
      1,
      [],
    ]);
  });
});
