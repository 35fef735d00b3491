import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { linkedProject, ROOT } from "../../../test/support/project.js";

const COMMON_JS = { "package.json": "{}" };
const MODULES = { "package.json": '{ "type": "module" }' };
const KINDS = [
  ["CommonJS", COMMON_JS],
  ["ES module", MODULES],
] as const;

/** A model whose file prints `value`. */
const printing = (head, value) => `import { model } from "sd-logic";
${head}
console.log(JSON.stringify(${value}));
export default model([]);`;

function printed(files, entry = "main.ts") {
  const { stdout, stderr } = linkedProject(files).cli("run", entry, "--ticks", "0");
  expect(stderr).toBe("Ran 0 ticks.\n");
  return JSON.parse(stdout);
}

describe.each(KINDS)("a %s project", (_, kind) => {
  test("takes named and default imports from CommonJS", () => {
    const lodash = JSON.stringify(join(ROOT, "node_modules/lodash/lodash.js"));
    const files = {
      "node_modules/maths/index.js": `module.exports = require(${lodash});`,
      "old.cjs": "const all = { two: 2 }; module.exports = all;",
      "main.ts": printing(
        'import _, { clamp } from "maths"; import { two } from "./old.cjs";',
        "[clamp(9, 0, 1), two, _.sum([1, 2])]",
      ),
    };
    expect(printed({ ...kind, ...files })).toEqual([1, 2, 3]);
  });

  test.each([
    ["a package whose main file is TypeScript", "drive"],
    ["a folder with a package.json of its own", "./vendor/index.js"],
  ])("imports CommonJS TypeScript from %s", (_, name) => {
    const files = {
      "node_modules/drive/package.json": '{ "main": "index.ts" }',
      "node_modules/drive/index.ts": "export const n: number = 7;",
      "vendor/package.json": "{}",
      "vendor/index.ts": 'export { n } from "drive";',
    };
    expect(printed({ ...kind, ...files, "main.ts": printing(`import { n } from "${name}";`, "n") })).toBe(7);
  });

  test("need not install a driver that it does not reach, and loads a computed name", () => {
    const head = `export const open = () => [import("absent-gpio"), require("absent-i2c")];
import { count } from "./count.js";
import(\`./parts/\${"arm"}.js\`).then((arm) => console.log(JSON.stringify([arm.reach ?? arm.default.reach, count])));`;
    const files = {
      "count.ts": "export const count: string[] = [];",
      "parts/arm.ts": 'import { count } from "../count.js"; count.push("arm"); export const reach: number = 4;',
      "main.ts": `import { model, output } from "sd-logic";\n${head.replace("import(`", "const ready = import(`")}
export default model([output({ name: "wait", requires: [], write() {}, start: () => ready })]);`,
    };
    const { stdout, stderr } = linkedProject({ ...kind, ...files }).cli("run", "main.ts", "--ticks", "1");
    expect([stdout, stderr]).toEqual(['[4,["arm"]]\n', "Ran 1 tick.\n"]);
  });

  test("has the aliases and settings of a referenced tsconfig, and of a sibling's", () => {
    const files = {
      "app/tsconfig.json":
        '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
      "app/tsconfig.node.json":
        '{ "compilerOptions": { "paths": { "@/*": ["./wrong/*"] } }, "include": ["vite.config.ts"] }',
      "app/tsconfig.app.json": `{ // As Vite writes it.
        "compilerOptions": { "experimentalDecorators": true, "paths": { "@/*": ["./src/*"] } }, "include": ["src"], }`,
      "app/src/gain.ts":
        "export let given = 0; const note = (...all) => { given = all.length; }; class A { @note m() {} }",
      "app/src/main.ts": printing('import { given } from "@/gain"; import { k } from "../../lib/index";', "[given, k]"),
      "lib/tsconfig.json": '{ "compilerOptions": { "paths": { "~/*": ["./inner/*"] } } }',
      "lib/index.ts": 'export { k } from "~/k";',
      "lib/inner/k.ts": "export const k = 7;",
    };
    expect(printed({ ...kind, ...files }, "app/src/main.ts")).toEqual([3, 7]);
  });

  test("may await at the top level, and use the names of both module systems", () => {
    const files = {
      "lib/slow.ts":
        'export const slow = [await 1, require("node:path").basename(__dirname), import.meta.url.endsWith("slow.ts")];',
      "lib/old.js": "module.exports = 5;",
      "main.ts": printing(
        'import { slow } from "./lib/slow"; import old from "./lib/old.js"; import note from "./note.txt"; import data from "./data.json";',
        "[slow, old, note, data]",
      ),
      "note.txt": "a note",
      "data.json": '\ufeff{ "a": 1 }',
    };
    expect(printed({ ...kind, ...files })).toEqual([[1, "lib", true], 5, "a note", { a: 1 }]);
  });

  test.each([
    ['{ "type": "module", "exports": { "import": "./index.js" } }', "export const n = 6;"],
    ['{ "type": "module", "main": "index.js" }', "export const n = await 6;"],
  ])("imports a package that cannot be required (%#)", (manifest, code) => {
    const files = { "node_modules/new/package.json": manifest, "node_modules/new/index.js": code };
    expect(printed({ ...kind, ...files, "main.ts": printing('import { n } from "new";', "n") })).toBe(6);
  });

  test("starts a thread from a TypeScript file", () => {
    const files = {
      "double.ts": "export const double = (n: number): number => 2 * n;",
      "worker-entry.ts": `import { parentPort, workerData } from "node:worker_threads";
import { double } from "./double.js";
parentPort!.on("message", (n: number) => parentPort!.postMessage(double(n) + workerData));`,
      "main.ts": `import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { model, output } from "sd-logic";
async function start() {
  const thread = new Worker(new URL("./worker-entry.ts", import.meta.url), { workerData: 1 });
  thread.postMessage(20);
  console.log(...(await once(thread, "message")));
}
export default model([output({ name: "ask", requires: [], write() {}, start })]);`,
    };
    expect(linkedProject({ ...kind, ...files }).cli("run", "main.ts", "--ticks", "1")).toMatchObject({
      status: 0,
      stdout: "41\n",
    });
  });

  test.each([
    [2, "\nlet a = ;", /^error: part\.ts\(2,9\): Unexpected ";"\n$/],
    [2, 'import "absent";', /^error: part\.ts\(1,8\): Could not resolve "absent"\n$/],
    [2, 'require("ab" + "sent".trim());', /^error: Cannot find module 'absent'.*part\.ts.*\n$/],
    [
      1,
      'type A = 1;\n\nthrow new Error("no");',
      /^error: Error: no\n {4}at .*part\.ts:3:7\)?\n( {4}at .*(main|part)\.ts.*\n)*$/,
    ],
  ])("is told where it fails (%#)", (status, part, words) => {
    const project = linkedProject({ ...kind, "part.ts": part, "main.ts": printing('import "./part.js";', "0") });
    expect(project.cli("run", "main.ts")).toMatchObject({ status, stderr: expect.stringMatching(words) });
  });

  const SAVES = `import { writeFileSync } from "node:fs";
import { relative } from "node:path";
import { loadModel } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/loader/index.js")).href)};
const results = [];
for (const text of ["export const k = 1;\\n", "export const k = 2;\\n", "export const k = ;", "export const k = 1;\\r\\n"]) {
  writeFileSync("lib/k.ts", text);
  writeFileSync("lib/old.cjs", "exports.old = " + JSON.stringify(text.length === 18) + ";\\n");
  const heard = [];
  const loaded = await loadModel("main.ts", { onSource: (path) => heard.push(relative(".", path)) }).catch((error) => error);
  results.push({ seen: globalThis.seen, heard: heard.sort(), count: loaded.sources?.length, fingerprint: loaded.fingerprint, message: loaded.message });
}
writeFileSync("results.json", JSON.stringify(results));`;

  test("is loaded afresh after each save, in any thread, with a fingerprint that ignores its folder", () => {
    const files = {
      ...kind,
      "node_modules/once/index.js": "globalThis.runs = (globalThis.runs ?? 0) + 1;",
      "lib/data.json": "3",
      "main.ts": `import { model } from "sd-logic";
import "once";
import data from "./lib/data.json";
import { k } from "./lib/k.js";
import { old } from "./lib/old.cjs";
globalThis.seen = [k, data, old, globalThis.runs];
export default model([]);`,
      "saves.mjs": SAVES,
      "threaded.mjs": 'import { Worker } from "node:worker_threads"; new Worker("./saves.mjs");',
    };
    const [here, there] = ["saves.mjs", "threaded.mjs"].map((script) => {
      const project = linkedProject(files);
      expect(project.node([script])).toMatchObject({ status: 0, stderr: "" });
      return JSON.parse(readFileSync(project.path("results.json"), "utf8"));
    });
    expect(there).toEqual(here);
    const heard = ["lib/data.json", "lib/k.ts", "lib/old.cjs", "main.ts"].map((name) => join(name));
    expect(here).toMatchObject([
      { seen: [1, 3, false, 1], heard, count: 4 },
      { seen: [2, 3, false, 1], heard },
      { message: 'lib/k.ts(1,18): Unexpected ";"', heard },
      { seen: [1, 3, false, 1], heard, fingerprint: here[0].fingerprint },
    ]);
    expect(here[1].fingerprint).not.toBe(here[0].fingerprint);
  });
});

test("a CommonJS project has require.main, and a computed require shares its modules", () => {
  const files = {
    "count.ts": "export const count: string[] = [];",
    "parts/arm.ts": 'import { count } from "../count"; count.push("arm");',
    "main.ts": printing(
      'import { count } from "./count"; for (const name of ["arm"]) require("./parts/" + name);',
      "[count, require.main === module]",
    ),
  };
  expect(printed({ ...COMMON_JS, ...files })).toEqual([["arm"], false]);
});

test("an ES module that tests for require finds none", () => {
  const main = printing("", 'typeof require !== "undefined" && require.main === module');
  expect(printed({ "main.ts": main })).toBe(false);
});

test("a misspelt import is refused before anything runs", () => {
  const project = linkedProject({
    "k.ts": "export const k = 1;",
    "main.ts": printing('import { kk } from "./k.js";', "kk"),
  });
  expect(project.cli("run", "main.ts")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("main.ts(2,10): No matching export"),
  });
});

test("a misspelt import from a package of ES modules is not passed over", () => {
  const project = linkedProject({ "main.ts": printing('import { nod } from "sd-logic";', "nod") });
  expect(project.cli("run", "main.ts", "--ticks", "0")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("'nod'"),
  });
});

test("an addon can be imported", () => {
  const bindings = join(ROOT, "node_modules/@rolldown");
  const addon = readdirSync(bindings, { recursive: true }).find(
    (name) => name.endsWith(".node") && !name.includes("musl"),
  );
  const main = printing('import addon from "./addon.node";', "await Object.keys(addon).length > 0");
  expect(printed({ "addon.node": readFileSync(join(bindings, addon)), "main.ts": main })).toBe(true);
});
