import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cliIn } from "../../../../test/support/in-process.js";
import { folder } from "../../../../test/support/project.js";
import { leanProject } from "../../../../tools/analysis/test/support.js";

const NODES = `import { node, sd, typed } from "sd-logic";
export const pose = sd("pose", typed<{ x: number }>());
export const locate = node({ name: "locate", requires: [], estimates: [pose], logic: () => ({ pose: { x: 0 } }) });
`;

test("the output is the same anywhere, and --check fails only when it is stale", async () => {
  const source = `${NODES}throw new Error("never run");`;
  const project = leanProject({ "a b/nodes.ts": source, "copy/nodes.ts": `\uFEFF${source.replaceAll("\n", "\r\n")}` });
  const check = () => cliIn(project, "gen", "a b/nodes.ts", "--out", "out/c.ts", "--check");
  expect(project.cli("gen", "copy/nodes.ts", "--out", "out/c.ts")).toEqual({
    status: 0,
    stdout: "Wrote out/c.ts.\n",
    stderr: "",
  });
  const text = project.read("out/c.ts");
  expect(text).not.toMatch(/^import |project-/m);

  project.write({ "out/c.ts": text.replaceAll("\n", "\r\n") });
  expect(await check()).toMatchObject({ status: 0 });
  project.write({ "out/c.ts": text, "a b/nodes.ts": source.replace("x: number", "x: 0") });
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining("out/c.ts is stale") });
  expect(project.read("out/c.ts")).toBe(text);
});

test("JavaScript comes with declarations, and the source may import it before it exists", async () => {
  const project = leanProject({
    "nodes.ts": `${NODES}import { model } from "sd-logic";
      import { check, guards, type Problem } from "./gen/c.mjs";
      export const problems: Problem[] = check([locate, "locate"]);
      export default model([locate], { guards });
      // @ts-expect-error
      guards.other;`,
  });
  const gen = (...more) => cliIn(project, "gen", "nodes.ts", "--out", "gen/c.mjs", ...more);
  expect(await gen()).toMatchObject({ status: 0, stderr: "" });
  expect(project.tsc("7")).toMatchObject({ status: 0, stdout: "" });
  project.write({ "gen/c.d.mts": `<<<<<<< ours\n${project.read("gen/c.d.mts")}` });
  expect(await gen("--check")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^gen\/c\.d\.mts is stale/) });
});

test.each([
  ["c.cjs", "module", "nodes.ts"],
  ["c.js", "commonjs", "nodes.ts"],
  ["c.js", undefined, "nodes.cjs"],
])("%s is CommonJS, in a package of type %s, from %s", async (out, type, source) => {
  const project = leanProject({
    "package.json": JSON.stringify({ type }),
    "nodes.ts": NODES,
    "nodes.cjs":
      'exports.locate = require("sd-logic").node({ name: "locate", requires: [], estimates: [], logic() {} });',
    "main.cjs": `console.log(require("./${out}").check(["locate", "other"]).map(({ code }) => code).join());`,
  });
  expect(await cliIn(project, "gen", source, "--out", out)).toMatchObject({ status: 0, stderr: "" });
  expect(project.read(out)).not.toMatch(/^export /m);
  expect(project.node(["main.cjs"])).toEqual({ status: 0, stdout: "Unknown_node\n", stderr: "" });
});

test("a source that is not UTF-8 gets a warning, unless it is UTF-16", async () => {
  const project = leanProject({
    "index.ts": 'export * from "./old.js"; import "./wide.js"; // \uFFFD',
    "old.ts": Buffer.from(NODES.replace('"locate"', '"repère"'), "latin1"),
    "wide.ts": Buffer.from("\uFEFF// \uFFFD", "utf16le"),
  });
  expect(await cliIn(project, "gen", "index.ts", "--out", "c.ts")).toMatchObject({
    status: 0,
    stderr: "old.ts(3,40): warning: this file is not UTF-8, so its names may be misread. Save it as UTF-8.\n",
  });
});

test.each([
  ["gone.ts", "out.ts", "gone.ts does not exist"],
  ["broken.ts", "out.ts", "broken.ts(1,14): syntax error"],
  ["empty.ts", "out.ts", "empty.ts exports no nodes"],
  ["nodes.ts", "out.json", "Name a .ts, .mts, .cts, .js, .mjs or .cjs file"],
  ["index.ts", "util.mjs", "util.mjs was not written by sd-logic gen"],
  ["nodes.ts", "index.ts", "index.ts was not written by sd-logic gen"],
  ["nodes.ts", "nodes.ts", "nodes.ts was not written by sd-logic gen"],
  ["nodes.ts", "nodes.js", "nodes.js is what nodes.ts compiles to"],
])("gen %s --out %s says %j and writes nothing", async (file, out, message) => {
  const files = {
    "nodes.ts": NODES,
    "index.ts": 'export * from "./nodes.js"; export * from "./util.mjs";',
    "util.mjs": "export const one = 1;",
    "broken.ts": "export const = 1",
    "empty.ts": "",
    "out.ts": "earlier",
  };
  const project = leanProject(files);
  const before = readdirSync(project.dir);
  const { status, stderr } = await cliIn(project, "gen", file, "--out", out);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*\n$/)]);
  expect(stderr).toContain(message);
  expect(readdirSync(project.dir)).toEqual(before);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test("a project without sd-logic is told to install it", async () => {
  const project = leanProject({});
  const outside = `${folder()}/nodes.ts`;
  writeFileSync(outside, NODES);
  expect(await cliIn(project, "gen", outside, "--out", "out.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("npm install sd-logic"),
  });
  expect(existsSync(project.path("out.ts"))).toBe(false);
});
