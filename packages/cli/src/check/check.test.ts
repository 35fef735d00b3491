import { chmodSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NODES, robot, sample, step, TSCONFIG, TUTORIAL } from "../../../../test/editor/samples.js";
import { cliIn } from "../../../../test/support/in-process.js";
import { linkedProject } from "../../../../test/support/project.js";

const PREMATURE = 'Premature_sd_req: updateX requires "v" before updateV estimates it. Move updateV up.';
const SWAPPED = robot("export default model([updateX, updateV, light]);");
const SOUND = robot("export default model([updateV, updateX, light]);");

const errorsIn = ({ stdout }) => stdout.match(/^\S.*?: error \w+/gm) ?? [];

test("lists the problems of a file and of its imports in tsc's form", () => {
  const project = sample({
    ...TUTORIAL,
    "nodes.ts": NODES.replace("({ lightOn: x > 50 })", "({ x })"),
    "my robot.ts": SWAPPED,
    "other.ts": SWAPPED,
  });
  expect(project.cli("check", "my robot.ts")).toEqual({
    status: 1,
    stderr: "",
    stdout: `my robot.ts(3,23): error ${PREMATURE}
  nodes.ts:3: updateV estimates "v"
  --fix: Reorder the nodes: move updateV
nodes.ts(5,81): error Missing_sd: light estimates "lightOn" but does not return it. Return it, or remove it from estimates.
  nodes.ts:5: "lightOn" is listed here
nodes.ts(5,102): error Extra_sd: light returns "x" but does not estimate it. Add it to estimates, or do not return it.
  repair: Add "x" to the estimates of light
`,
  });
});

test("--json gives each problem as data", async () => {
  const { status, stdout } = await cliIn(sample({ ...TUTORIAL, "robot.ts": SWAPPED }), "check", "robot.ts", "--json");
  const place = (file, line, column, endColumn) => ({ file, line, column, endLine: line, endColumn });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual([
    {
      code: "Premature_sd_req",
      node: "updateX",
      sd: "v",
      message: PREMATURE,
      ...place("robot.ts", 3, 23, 30),
      related: [{ message: 'updateV estimates "v"', ...place("nodes.ts", 3, 14, 21) }],
      repairs: [{ title: "Reorder the nodes: move updateV", automatic: true }],
    },
  ]);
});

test("with no file, it checks the project and those that it refers to", async () => {
  const project = linkedProject({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "app" }] }',
    "app/tsconfig.json": TSCONFIG,
    "app/dimensions.ts": TUTORIAL["dimensions.ts"],
    "app/nodes.ts": NODES,
    "app/robot.ts": SWAPPED,
    "left-out.ts": "syntax error",
  });
  expect(errorsIn(await cliIn(project, "check"))).toEqual(["app/robot.ts(3,23): error Premature_sd_req"]);
});

test("a folder stands for its sources, even if the tsconfig.json above leaves them out", async () => {
  const wrong = SWAPPED.replace("./nodes.js", "../nodes.js");
  const project = linkedProject({
    ...TUTORIAL,
    "tsconfig.json": JSON.stringify({ ...JSON.parse(TSCONFIG), exclude: ["b"] }),
    "a/robot.ts": wrong,
    "b/robot.ts": wrong,
    "c/robot.ts": wrong,
  });
  expect(errorsIn(await cliIn(project, "check", "a", "b/"))).toEqual([
    "a/robot.ts(3,23): error Premature_sd_req",
    "b/robot.ts(3,23): error Premature_sd_req",
  ]);
});

test("nothing that silences the compiler hides a problem, short of @ts-expect-error", async () => {
  const until = (comment) =>
    robot(`import { lang } from "sd-logic"; import { lightOn } from "./dimensions.js";
${comment}
model([updateV]).run({ until: lang({ requires: [lightOn], logic: ({ lightOn }) => lightOn }) });`);
  const project = linkedProject({
    ...TUTORIAL,
    "tsconfig.json": TSCONFIG.replace('"strict"', '"noCheck":true,"noResolve":true,"allowJs":true,"strict"'),
    "expected.ts": until("// @ts-expect-error"),
    "ignored.ts": until("// @ts-ignore"),
    "plain.js": until(""),
    "unchecked.ts": `// @ts-nocheck\n${until("")}`,
  });
  expect(errorsIn(await cliIn(project, "check")).map((line) => line.replace(/\(.*error/, ""))).toEqual(
    ["ignored.ts", "plain.js", "unchecked.ts"].map((file) => `${file} Never_written_req`),
  );
});

test("a sound folder with no tsconfig.json passes in silence", async () => {
  const project = linkedProject({ ...TUTORIAL, "robot.ts": SOUND, "dist/old.js": "syntax error" });
  expect(await cliIn(project, "check")).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("--model leaves the other models out", async () => {
  const project = sample({ ...TUTORIAL, "robot.ts": `${SWAPPED}export const lone = model([light]);` });
  expect(errorsIn(await cliIn(project, "check", "robot.ts", "--model", "lone"))).toEqual([
    "robot.ts(4,28): error Never_written_req",
  ]);
});

test.each([
  [["gone.ts"], "gone.ts does not exist."],
  [["broken.ts", "--fix"], "broken.ts(4,1): syntax error"],
  [["dimensions.ts"], "dimensions.ts has no nodes and no model to check."],
  [[".", "--model", "m"], "--model needs exactly one file."],
  [["--model", "m"], "--model needs exactly one file."],
])("check %j is refused with one message", async (args, message) => {
  const files = { ...TUTORIAL, "broken.ts": robot("model([updateX, updateV") };
  const project = sample(files);
  const { status, stdout, stderr } = await cliIn(project, "check", ...args);
  expect([status, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringContaining(message)]]);
  expect(project.read("broken.ts")).toBe(files["broken.ts"]);
});

describe("--fix", () => {
  test("changes no other byte, whatever the encoding, and a second run changes nothing", async () => {
    const lines = ["  updateX, // déplace\r\n", "  /* vitesse é */ updateV,\r\n"];
    const source = (order) => `${robot("// été").replaceAll("\n", "\r\n")}model([\r\n${order.join("")}]);`;
    const encodings = {
      "utf8.ts": (text) => Buffer.from(`${text} // 😀`),
      "bom.ts": (text) => Buffer.from(`\uFEFF${text}`),
      "utf16le.ts": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      "utf16be.ts": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
      "latin1.ts": (text) => Buffer.from(text, "latin1"),
    };
    const filesOf = (order) =>
      Object.fromEntries(Object.entries(encodings).map(([name, encode]) => [name, encode(source(order))]));
    const project = sample({ ...TUTORIAL, ...filesOf(lines) });
    chmodSync(project.path("bom.ts"), 0o755);
    const onDisk = (read) => Object.fromEntries(Object.keys(encodings).map((name) => [name, read(project.path(name))]));

    const { status, stdout } = await cliIn(project, "check", "--fix");
    expect([status, stdout.split("\n")[0]]).toEqual([0, "bom.ts: fixed: Reorder the nodes: move updateV"]);
    expect(onDisk((path) => readFileSync(path))).toEqual(filesOf(lines.toReversed()));
    expect(statSync(project.path("bom.ts")).mode & 0o777).toBe(0o755);

    const times = onDisk((path) => statSync(path).mtimeMs);
    expect(await cliIn(project, "check", "--fix", "--json")).toEqual({ status: 0, stdout: "[]\n", stderr: "" });
    expect(onDisk((path) => statSync(path).mtimeMs)).toEqual(times);
  });

  test("mends lists within lists, and only lists a cycle", async () => {
    const source = (nodes) =>
      robot(`import { node, sd, subsystem } from "sd-logic";
const a = sd("a", Number), b = sd("b", Number);
const p = ${step("p", "b", "a")}, q = ${step("q", "a", "b")};
model([p, q, ${nodes}]);`);
    const project = sample({
      ...TUTORIAL,
      "robot.ts": source('subsystem({ name: "s", nodes: [light, updateX] }), updateV'),
    });
    const { status, stdout } = await cliIn(project, "check", "robot.ts", "--fix", "--json");
    expect(project.read("robot.ts")).toBe(source('updateV, subsystem({ name: "s", nodes: [updateX, light] })'));
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      [{ message: expect.stringContaining("(p, q)"), repairs: [{ automatic: false }, { automatic: false }] }],
    ]);
  });
});

test("a warning is listed as one, and fails the check only with --strict", async () => {
  const project = sample({
    ...TUTORIAL,
    "nodes.ts": `import { noise } from "./noise.js";\n${NODES.replace("x > 50", "x > noise()")}`,
    "noise.ts": "export const noise = () => Math.random();",
    "robot.ts": SOUND,
  });
  const stdout = `nodes.ts(6,115): warning Impure_logic: light calls Math.random(), so a fork or a replay may differ. Require random instead.
  noise.ts:1: it calls Math.random() here
`;
  expect(await cliIn(project, "check", "robot.ts")).toEqual({ status: 0, stdout, stderr: "" });
  const strict = await cliIn(project, "check", "robot.ts", "--strict", "--json");
  expect([strict.status, JSON.parse(strict.stdout)]).toMatchObject([
    1,
    [{ severity: "warning", code: "Impure_logic", node: "light" }],
  ]);
});
