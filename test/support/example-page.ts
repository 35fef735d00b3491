import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "./programs.js";
import { linkedProject, ROOT } from "./project.js";

/** Bundles an example's page for the tests of a `describe`, and fails any that makes the page throw. */
export function examplePage(example: string): () => { page: Page; url: string } {
  const errors: Error[] = [];
  let browser: Browser;
  let page: Page;
  let url: string;

  beforeAll(async () => {
    const project = linkedProject();
    expect(project.tsx(join(ROOT, "examples/page/bundle.ts"), example, "page.html").status).toBe(0);
    url = pathToFileURL(project.path("page.html")).href;
    browser = await launchChromium();
    page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => errors.push(error));
  });
  afterEach(() => expect(errors).toEqual([]));
  afterAll(() => browser?.close());
  return () => ({ page, url });
}
