// The package as users get it.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { expect, test } from "vitest";
import { expectMarked, parseErrors, STRICTEST, tsconfig } from "../support/compile.js";
import { COMPILERS, folder, installedProject, npm, ROOT, tarball } from "../support/project.js";

const example = (name) => readFileSync(join(ROOT, "examples/tutorial", name), "utf8");

test("the tutorial runs from the installed package, as it does in the checkout", () => {
  const project = installedProject({
    "robot.ts": example("robot.ts"),
    "main.ts": example("main.ts"),
    "tsconfig.json": tsconfig({ ...STRICTEST, noEmit: false, lib: ["es2022", "dom"] }),
  });
  expect(project.tsc("7").stdout).toBe("");
  const { stdout } = project.node(["main.js"]);
  const lines = stdout.trim().split("\n");
  expect(lines).toHaveLength(100);
  expect([lines[0], lines[99]]).toEqual([
    expect.stringMatching(/^v: \S+, x: \S+, light: off$/),
    expect.stringMatching(/light: on$/),
  ]);
  expect(npm(ROOT, "start", "--silent")).toBe(stdout);
});

const USE = `
import { model, node, sd, V } from "sd-logic";
import * as estimators from "sd-logic/estimators";
import * as log from "sd-logic/log";
import { feed } from "sd-logic/testing";
declare const console: { log(...values: unknown[]): void };
const n = sd("n", Number);
const count = node({ name: "count", requires: [n.past(1, V(0))], estimates: [n], logic: ({ n }) => ({ n: n + 1 }) });
model([count]).run({ ticks: 3 }).then((machine) => console.log(machine.get(n), typeof estimators.pid, typeof log.replay));
feed(count, {}, { ticks: 1 }).n[0]?.toFixed();
export const twice = () => model([count, count]);
//                                       ~~~~~ Duplicate_node
`;

test.each(Object.keys(COMPILERS))("import and require have types and run, on TypeScript %s", (version) => {
  const files = { "use.mts": USE, "use.cts": USE };
  const project = installedProject({ ...files, "tsconfig.json": tsconfig({ ...STRICTEST, noEmit: false }) });
  const errors = parseErrors(project.tsc(version).stdout);
  for (const file of Object.keys(files)) expectMarked(errors, file, USE);
  expect(errors).toHaveLength(2);
  for (const file of ["use.mjs", "use.cjs"]) expect(project.node([file]).stdout).toBe("3 function function\n");
});

test("the two builds, and a minified one, know each other's nodes and errors", () => {
  const project = installedProject({
    "main.js": `
import { createRequire } from "node:module";
import * as esm from "sd-logic";
import * as minified from "./minified.js";
const builds = [esm, createRequire(import.meta.url)("sd-logic"), minified];
for (const [i, { dynamicModel }] of builds.entries()) {
  const { node, sd, SdError, V } = builds[(i + 1) % 3];
  const n = sd("n", Number);
  const count = node({ name: "count", requires: [n.past(1, V(0))], estimates: [n], logic: ({ n }) => (n < 2 ? { n: n + 1 } : {}) });
  const error = await dynamicModel([count]).run({ ticks: 9 }).catch((thrown) => thrown);
  console.log(error instanceof SdError, error instanceof Error, new Error() instanceof SdError, String(error).slice(0, 19), error.code, error.tick);
}`,
  });
  const stdin = { contents: 'export * from "sd-logic";', resolveDir: project.dir };
  buildSync({ stdin, bundle: true, minify: true, format: "esm", outfile: project.path("minified.js") });
  expect(project.node(["main.js"]).stdout).toBe("true true false SdError: Missing_sd Missing_sd 2\n".repeat(3));
});

test("it installs from a git URL", () => {
  const repository = folder();
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
  const skipped = /(^|[\\/])(node_modules|dist|\.git|\.tmp)$/;
  cpSync(ROOT, repository, { recursive: true, filter: (path) => !skipped.test(path.slice(ROOT.length)) });
  git(repository, "init", "--quiet");
  git(repository, "add", ".");
  git(
    repository,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "Test",
  );
  const app = folder();
  writeFileSync(join(app, "package.json"), "{}");
  npm(app, "install", "--prefer-offline", "--no-audit", "--no-fund", `git+${pathToFileURL(repository)}`);
  const script = 'import("sd-logic").then(({ model }) => console.log(typeof model, typeof require("sd-logic").model))';
  expect(execFileSync(process.execPath, ["-e", script], { cwd: app, encoding: "utf8" })).toBe("function function\n");
  expect(existsSync(join(app, "node_modules/sd-logic/dist/index.d.ts"))).toBe(true);
  expect(npm(app, "exec", "--no", "--", "sd-logic", "--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test("publint finds nothing", async () => {
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(tarball())).buffer },
    strict: true,
  });
  expect(messages).toEqual([]);
});

test("arethetypeswrong finds nothing", () => {
  const attw = join(ROOT, "node_modules/@arethetypeswrong/cli/dist/index.js");
  const { status, stdout } = spawnSync(process.execPath, [attw, tarball(), "--no-definitely-typed"], {
    encoding: "utf8",
  });
  expect(stdout).toContain("No problems found");
  expect(status).toBe(0);
});

test("the core imports nothing, and the build holds no path of the machine that made it", () => {
  const dist = join(ROOT, "dist");
  expect(readFileSync(join(dist, "index.cjs"), "utf8")).not.toMatch(/\b(require|import)\(/);
  const files = readdirSync(dist, { recursive: true }).filter((name) => /\.c?[jt]s$/.test(name));
  expect(files.filter((name) => readFileSync(join(dist, name), "utf8").includes(ROOT))).toEqual([]);
});
