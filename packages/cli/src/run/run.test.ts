import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { linkedProject, ROOT } from "../../../../test/support/project.js";
import { eventually, launch } from "../../../log/test/process.js";
import { readAll, readIndexed } from "../../../log/test/support.js";

const PARTS = `import { clock, model, node, output, random, sd } from "sd-logic";
const x = sd("x", Number, { unit: "m" });
const label = sd("la\\x1b[2Jbel", String, { show: (text: string) => \`<\${text}>\` });
const roll = node({ name: "roll", requires: [random], estimates: [x], logic: ({ random }) => ({ x: random.next() }) });
const name = node({ name: "name", requires: [clock], estimates: [label.as("t")], logic: ({ clock }) => ({ t: \`t\${clock.tick}\` }) });
const print = output({ name: "print", requires: [x], write: ({ x }) => console.log(x), stop: () => console.log("stopped") });
`;
const DICE = `${PARTS}export default model([roll, name, print], { periodMs: 5 });`;
const EMPTY_MODEL = 'import { model } from "sd-logic";\nexport default model([]);\n';

test("it runs the model, and keeps the standard output for it", () => {
  const project = linkedProject({ "my dice.ts": `${DICE}\nsetInterval(() => {}, 1000);` });
  const run = (seed) => project.cli("run", "my dice.ts", "--ticks", "3", "--seed", seed, "--min-ms", "0");
  const { status, stdout, stderr } = run("-4");
  const lines = stdout.trimEnd().split("\n");
  expect([status, lines.length, lines[3]]).toEqual([0, 4, "stopped"]);
  expect(stderr.split("\n").map((line) => line.trim().split(/ +/).join(" "))).toEqual([
    "Ran 3 ticks.",
    `x ${lines[2]} m`,
    "la\\u001b[2Jbel <t2>",
    "",
  ]);
  expect(run("-4").stdout).toBe(stdout);
  expect(run("5").stdout).not.toBe(stdout);
});

test("it shows a behaviour's step, and none of its inner state", () => {
  const project = linkedProject({
    "main.ts": `import { model, sequence } from "sd-logic";
export default model([sequence({ name: "dance", steps: [{ name: "bow", forMs: 100 }] })], { periodMs: 5 });`,
  });
  const { stderr } = project.cli("run", "main.ts", "--ticks", "1", "--min-ms", "0");
  expect(stderr).toMatch(/dance\/step +'bow'/);
  expect(stderr).not.toContain("~");
});

test("--set wins over --params, and --strict finds impurity", () => {
  const project = linkedProject({
    "gains.json": '{ "a": 2, "b": 3 }',
    "main.ts": `import { model, node, param, sd } from "sd-logic";
const requires = [param("a", 1), param("b", 1, { range: [0, 9] })];
export default model([node({ name: "mix", requires, estimates: [sd("x", Number)], logic: ({ a, b }) => ({ x: a * b + 0 * Math.random() }) })]);`,
  });
  const run = (...flags) => project.cli("run", "main.ts", "--ticks", "1", ...flags);
  expect(run("--params", "gains.json", "--set", "b=5").stderr).toMatch(/ x +10\n/);
  expect(run("--set", "b=10")).toMatchObject({ status: 2, stderr: expect.stringContaining("from 0 to 9") });
  expect(run("--strict")).toMatchObject({ status: 1, stderr: expect.stringContaining("Impure_logic: mix") });
});

test("the model is the default export, the only one, or the one named", () => {
  const project = linkedProject({
    "only.ts": `${PARTS}export const a = model([roll]); export const same = a;`,
    "two.ts": `${PARTS}export const a = model([roll]); export const b = model([name]);`,
    "common.cjs": 'exports.empty = require("sd-logic").model([]);',
  });
  expect(project.cli("run", "only.ts", "--ticks", "1").stderr).toContain("  x  ");
  expect(project.cli("run", "two.ts", "--ticks", "1", "--model", "b").stderr).toContain("<t0>");
  expect(project.cli("run", "two.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Choose with --model from: a, b."),
  });
  expect(project.cli("run", "common.cjs", "--ticks", "1").stderr).toBe("Ran 1 tick.\n");
});

test.each([
  ["cannot find gone.ts", "gone.ts"],
  ["broken.ts(2,9): Unexpected", "broken.ts"],
  ['lonely.ts(1,8): Could not resolve "./gone.js"', "lonely.ts"],
  ["none.ts exports no model", "none.ts"],
  ["package.json is not a TypeScript or JavaScript file", "package.json"],
  ["exports no model named nope", "dice.ts", "--model", "nope"],
  ["must be a whole number", "dice.ts", "--ticks", "1.5"],
  ["must be a number", "dice.ts", "--seed", ""],
  ["old.mcap already exists", "dice.ts", "--record", "old.mcap"],
  ["is part of the model's source", "dice.ts", "--record", "dice.ts", "--force"],
  ['but is "y"', "dice.ts", "--record", "old.mcap", "--force", "--omit", "y"],
])("a bad call gets one line and changes nothing: %s", (words, ...args) => {
  const files = {
    "dice.ts": DICE,
    "broken.ts": "\nlet a = ;",
    "lonely.ts": 'import "./gone.js";',
    "none.ts": "export const a = 1;",
    "old.mcap": "old",
  };
  const project = linkedProject(files);
  const { status, stdout, stderr } = project.cli("run", ...args);
  expect([status, stdout, stderr.trimEnd().split("\n")]).toEqual([2, "", [expect.stringContaining(words)]]);
  expect([project.read("old.mcap"), project.read("dice.ts")]).toEqual(["old", DICE]);
});

describe("a problem exits 1 and points into the user's source:", () => {
  test("a node that throws", () => {
    const project = linkedProject({
      "lib/check.ts":
        "// A comment.\nexport function check(n: number): void {\n  throw new Error('bad ' + n + import.meta.url.length * 0);\n}",
      "main.ts": `import { check } from "./lib/check.js";\n${PARTS}export default model([roll, print, node({ name: "guard", requires: [], estimates: [], logic: () => check(1) })]);`,
    });
    const { status, stdout, stderr } = project.cli("run", "main.ts");
    expect([status, stdout.split("\n")[1]]).toEqual([1, "stopped"]);
    expect(stderr.trimEnd().split("\n")).toEqual([
      "error: Node_failed: guard threw on tick 0: bad 10",
      `    at check (${project.path("lib/check.ts")}:3:9)`,
      expect.stringContaining(`${project.path("main.ts")}:8:`),
    ]);
  });

  test("bad wiring", () => {
    const { status, stderr } = linkedProject({ "main.ts": `${PARTS}export default model([print, roll]);` }).cli(
      "run",
      "main.ts",
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: Premature_sd_req: .*\n.*main\.ts:7:16\)?\n$/)]);
  });

  test("an error outside the tick, which still runs the stop hooks", () => {
    const project = linkedProject({ "main.ts": `${DICE}\nsetTimeout(() => { throw new Error("socket"); }, 200);` });
    expect(project.cli("run", "main.ts")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/stopped\n$/),
      stderr: expect.stringMatching(/^error: Error: socket\n.*main\.ts:8/),
    });
  });
});

test.each([
  `${DICE}\nawait new Promise(() => {});`,
  `${PARTS}export default model([output({ name: "port", requires: [], write() {}, start: () => new Promise(() => {}) })]);`,
])("a wait that nothing can end is an error, not a silent exit (%#)", (text) => {
  expect(linkedProject({ "main.ts": text }).cli("run", "main.ts")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: .* can never happen\.\n$/),
  });
});

test("each file keeps its own place, its packages and its addons", () => {
  const bindings = join(ROOT, "node_modules/@rolldown");
  const addon = readdirSync(bindings, { recursive: true }).find(
    (name) => name.endsWith(".node") && !name.includes("musl"),
  );
  const project = linkedProject({
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
    "lib/gain.txt": "from beside",
    "lib/addon.node": readFileSync(join(bindings, addon)),
    "lib/old.cjs":
      'module.exports = [require("node:path").basename(__dirname), typeof require("./addon.node"), require("driver").where];',
    "lib/gain.ts": `import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
export const gain = [readFileSync(new URL("gain.txt", import.meta.url), "utf8"), typeof require("./addon.node")];`,
    "node_modules/driver/package.json": '{ "main": "main.js", "module": "wrong.js" }',
    "node_modules/driver/main.js": 'exports.where = require("path").basename(__dirname);',
    "main.ts": `#!/usr/bin/env tsx
import { gain } from "@lib/gain.js";
import { where } from "driver";
import old from "./lib/old.cjs";
await 0;
console.log(JSON.stringify([gain, old, where, import.meta.filename, import.meta.resolve("./a.txt").endsWith("/a.txt")]));
${EMPTY_MODEL}`,
  });
  const { stdout, stderr } = project.cli("run", "main.ts", "--ticks", "0");
  expect(stderr).toBe("Ran 0 ticks.\n");
  expect(JSON.parse(stdout)).toEqual([
    ["from beside", "object"],
    ["lib", "object", "driver"],
    "driver",
    project.path("main.ts"),
    true,
  ]);
});

test("sources may have a byte-order mark, CRLF or UTF-16", () => {
  const text = (name) => `\ufeffconsole.log("${name} é");\r\n`;
  const project = linkedProject({
    "le.ts": Buffer.from(text("le"), "utf16le"),
    "be.ts": Buffer.from(text("be"), "utf16le").swap16(),
    "main.ts": `${text("bom")}import "./le.js";\r\nimport "./be.js";\r\n${EMPTY_MODEL}`,
  });
  expect(project.cli("run", "main.ts", "--ticks", "0").stdout).toBe("le é\nbe é\nbom é\n");
});

describe.skipIf(process.platform === "win32")("an endless run", () => {
  test.each([
    ["SIGINT", "5"],
    ["SIGTERM", "0"],
  ])("ends cleanly on %s, with its hooks run and its log whole", async (signal, minMs) => {
    const project = linkedProject({ "dice.ts": DICE });
    const { child, output, ended } = launch(
      project,
      project.bin,
      "run",
      "dice.ts",
      "--record",
      "logs/run.mcap",
      "--min-ms",
      minMs,
    );
    await eventually(() => expect(output.stdout).not.toBe(""));
    child.kill(signal);
    const { status, stdout, stderr } = await ended;
    const lines = stdout.trimEnd().split("\n");
    expect([status, lines.pop()]).toEqual([0, "stopped"]);
    expect(stderr).toContain(`Stopped after ${lines.length} tick`);
    expect((await readIndexed(project.path("logs/run.mcap"))).messages).toHaveLength(lines.length);
  });

  test("outlives the echo of a Ctrl-C, but not a later one", async () => {
    const stop = `async () => {
      process.kill(process.pid, "SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 50));
      console.log("stopping");
      await new Promise(() => setInterval(() => process.kill(process.pid, "SIGINT"), 100));
    }`;
    const hang = `output({ name: "hang", requires: [], write() {}, start: () => process.kill(process.pid, "SIGINT"), stop: ${stop} })`;
    const project = linkedProject({ "main.ts": `${PARTS}export default model([${hang}]);` });
    expect(await launch(project, project.bin, "run", "main.ts").ended).toMatchObject({
      signal: "SIGINT",
      stdout: "stopping\n",
    });
  });

  const KEEP_INTERRUPTING = 'await new Promise(() => setInterval(() => process.kill(process.pid, "SIGINT"), 100));';
  const LISTEN = 'process.on("SIGINT", () => {});';
  const hanging = (stop) =>
    `export default model([output({ name: "hang", requires: [], write() {}, failSafe: () => console.log("off"),
      start: () => process.kill(process.pid, "SIGINT"), stop: async () => { ${stop} } })], { periodMs: 5 });`;

  test.each([
    ["its file", `${LISTEN}${hanging(KEEP_INTERRUPTING)}`, "off\n"],
    ["a hook, again and again", hanging(`setInterval(() => { ${LISTEN} }, 200); ${KEEP_INTERRUPTING}`), "off\n"],
    ["a file that never loads", `${LISTEN}${KEEP_INTERRUPTING}${hanging("")}`, ""],
  ])("a later Ctrl-C ends it, though %s listens", async (_, text, stdout) => {
    const project = linkedProject({ "main.ts": PARTS + text });
    expect(await launch(project, project.bin, "run", "main.ts").ended).toMatchObject({ signal: "SIGINT", stdout });
  });

  test("ends when the reader of its output has gone", async () => {
    const project = linkedProject({ "dice.ts": DICE });
    const { child, ended } = launch(project, project.bin, "run", "dice.ts", "--record", "run.mcap");
    child.stdout.destroy();
    expect((await ended).status).toBe(0);
    expect((await readAll(project.path("run.mcap"))).warnings).toEqual([]);
  });

  test("shows live values and progress in a terminal", async () => {
    const project = linkedProject({
      "dice.ts": DICE,
      "tty.cjs": 'process.stderr.isTTY = true; process.env.TERM = "xterm";',
    });
    const { output } = launch(project, "-r", "./tty.cjs", project.bin, "run", "dice.ts", "--ticks", "100000");
    await eventually(() =>
      expect(new Set(output.stderr.match(/<t\d+>\ntick \d+ of 100000 \[[#-]+\] \d+%/g)).size).toBeGreaterThan(1),
    );
    expect(output.stderr).not.toContain("\x1b[2J");
  });
});
