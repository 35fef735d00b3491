import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { findChromium, launchChromium } from "../../../test/support/programs.js";
import { linkedProject } from "../../../test/support/project.js";
import { Grid } from "../src/cases/grid.js";
import { seedSources } from "../src/cases/sources.js";
import { binsOf } from "../src/page/bins.js";
import { plot, Spread } from "../src/page/plot.js";
import { BOUNDED, plant, wordsOf } from "./support.js";

test.skipIf(!findChromium())("the page plots each measure against each parameter, offline", async () => {
  const { cli, path } = linkedProject({
    "robot.ts": plant({ inside: "if (n === 7) return { x: 1, error: kp };", nodes: BOUNDED }),
  });
  const label = "<img/src=x>";
  cli(
    ...wordsOf(
      `sweep robot.ts --ticks 30 --set kp=2.5,0.5,1 --set n=7,0 --set label=${label} --minimize error.max --out a.html`,
    ),
  );
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(path("a.html")).href);
  const captions = () => page.locator("figcaption:visible").allInnerTexts();
  expect(await captions()).toEqual([
    "% failed against kp",
    "% failed against n",
    "error.max against kp",
    "error.max against n",
  ]);
  await page.click("text=/^last$/");
  expect((await captions()).slice(2)).toEqual(["error.last against kp", "error.last against n"]);
  const told = (caption) => page.locator("figure", { hasText: caption }).locator("title").allTextContents();
  expect(await told("% failed against kp")).toEqual(["kp 0.5: 0 (n = 2)", "kp 1: 0 (n = 2)", "kp 2.5: 50 (n = 2)"]);
  expect((await told("error.last against n"))[1]).toBe("n 7: 1.333, from 0.5 to 2.5 (n = 3)");
  expect(await page.locator(".failure code").innerText()).toContain(label);
  expect(await page.locator("img").count()).toBe(0);
  expect(requests.filter((url) => !/^(file|data):/.test(url))).toEqual([]);
});

test.each([
  [[0, 0]],
  [[5, 5]],
  [[-1e308, 1.7e308]],
  [[5e-324, 1e-323]],
  [[1e15, 1e15 + 1]],
  [[1, Infinity]],
  [[-3, -2.999]],
])("the values %j are drawn within the plot", (values) => {
  const [bins] = binsOf(new Grid(seedSources([1, 2]), {}));
  const spreads = values.map((value) => {
    const spread = new Spread();
    spread.add(value);
    return spread;
  });
  const { source } = plot("x", bins, spreads);
  const heights = Array.from(source.matchAll(/cy="(.*?)"/g), ([, y]) => Number(y));
  expect(heights.map((y) => y >= 10 && y <= 204)).toEqual(values.filter(Number.isFinite).map(() => true));
  expect(source).not.toMatch(/NaN|Infinity/);
});
