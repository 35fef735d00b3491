// The packed extension, in a real VS Code. With PICTURE set, it keeps the picture for the docs there.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { folder, installedProject, npm, ROOT } from "../support/project.js";
import { CODE_SERVER, startEditor } from "./code-server.js";
import { robot, sample, TSCONFIG, TUTORIAL } from "./samples.js";

const listing = (...nodes) => robot(`\nexport default model([\n${nodes.map((name) => `  ${name},\n`).join("")}]);`);
const SWAPPED = listing("updateX", "updateV", "light");
const PREMATURE = 'Premature_sd_req: updateX requires "v" before updateV estimates it.';
const LONG = { timeout: 120_000 };

let vsix = "";
beforeAll(() => {
  vsix = join(folder(), "sd-logic.vsix");
  npm(ROOT, "run", "vscode", "--", vsix);
});

test("`npm run vscode` packs the manifest and the code", () => {
  const packed = readFileSync(vsix, "latin1");
  expect(["extension/package.json", "extension/extension.js"].filter((name) => !packed.includes(name))).toEqual([]);
});

describe.skipIf(!CODE_SERVER)("VS Code", () => {
  let editor: Awaited<ReturnType<typeof startEditor>>;
  beforeAll(async () => {
    editor = await startEditor(vsix);
    return () => editor.stop();
  });

  test("shows a problem and the graph, applies the fix, and hovers", async () => {
    const project = installedProject({ ...TUTORIAL, "tsconfig.json": TSCONFIG, "robot.ts": SWAPPED });
    const { page, edit, run, goTo, problem, graph } = await editor.open(project.dir, { trust: true });
    await edit("robot.ts");
    await run("View: Focus Problems");
    await problem(PREMATURE).waitFor();

    await page.getByRole("button", { name: "Show Graph" }).click();
    await graph.locator("pre", { hasText: PREMATURE }).waitFor();
    expect(await graph.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(["updateX", "light"]));

    await run("View: Toggle Primary Side Bar Visibility");
    await edit("robot.ts");
    await goTo(5, 4);
    await page.keyboard.press("Control+.");
    const fix = page.locator(".action-widget .monaco-list-row", { hasText: "Reorder the nodes: move updateV" });
    await fix.waitFor();
    if (process.env.PICTURE) await page.screenshot({ path: process.env.PICTURE });
    await page.keyboard.press("Enter");
    await problem(PREMATURE).waitFor({ state: "detached" });
    await run("File: Save");
    await expect.poll(() => project.read("robot.ts"), LONG).toBe(listing("updateV", "updateX", "light"));
    await expect
      .poll(
        () =>
          graph
            .locator("body:has(svg):not(:has(pre))")
            .count()
            .catch(() => 0),
        LONG,
      )
      .toBe(1);

    await edit("dimensions.ts");
    await goTo(2, 14);
    await run("Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: "Estimated by updateX" }).waitFor();
    await page.close();
  });

  test("says how to install the package, takes it up, and asks which model to draw", async () => {
    const dir = folder();
    const two = robot("export const good = model([updateV]);\nexport const bad = model([updateX, updateV]);");
    const files = { ...TUTORIAL, "package.json": "{}", "tsconfig.json": TSCONFIG, "robot.ts": two };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
    const { page, edit, run, choose, problem, notice, graph } = await editor.open(dir, { trust: true });
    await edit("robot.ts");
    await notice(`Run "npm install sd-logic" in ${dir}.`).waitFor();

    mkdirSync(join(dir, "node_modules"));
    symlinkSync(ROOT, join(dir, "node_modules/sd-logic"), "junction");
    writeFileSync(join(dir, "package-lock.json"), "{}");
    await run("View: Focus Problems");
    await problem(PREMATURE).waitFor();

    await edit("robot.ts");
    await run("sd-logic: Show Graph");
    await choose("good");
    await graph.locator("svg").waitFor();
    const labels = await graph.locator("svg text").allTextContents();
    expect([labels.includes("updateV"), labels.includes("updateX")]).toEqual([true, false]);
    await page.close();
  });

  test("runs nothing of the project's until it is trusted, and again on a restart", async () => {
    const project = sample({
      "robot.ts": SWAPPED,
      "node_modules/sd-logic/package.json": '{ "bin": { "sd-logic": "noted.mjs" } }',
      "node_modules/sd-logic/noted.mjs": `import { appendFileSync } from "node:fs";
appendFileSync(new URL("../../starts.txt", import.meta.url), process.argv[2] + "\\n");
await import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/cli/main.js")))});`,
      "starts.txt": "",
    });
    const { page, edit, run } = await editor.open(project.dir, { trust: false });
    await edit("robot.ts");
    // By the time that the built-in extension has parsed the file, ours would have been activated.
    await run("Go to Symbol in Editor");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "default" }).first().waitFor();
    await page.keyboard.press("Escape");
    expect(project.read("starts.txt")).toBe("");

    await run("Workspaces: Manage Workspace Trust");
    await page
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await page.keyboard.press("Escape");
    await expect.poll(() => project.read("starts.txt"), LONG).toBe("lsp\n");
    await run("sd-logic: Restart Server");
    await expect.poll(() => project.read("starts.txt"), LONG).toBe("lsp\nlsp\n");
    await page.close();
  });
});
