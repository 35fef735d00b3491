// The built server, over the real protocol.
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DIMENSIONS, NODES, robot, sample, step, TUTORIAL } from "../../../test/editor/samples.js";
import { folder, linkedProject } from "../../../test/support/project.js";
import { Client, positionOf, uriOf } from "./client.js";

const SOUND = robot("export default model([updateV, updateX, light]);");
const SWAPPED = robot("export default model([updateX, updateV, light]);");

const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const rangeOf = (text, needle) => ({
  start: positionOf(text, needle),
  end: positionOf(text, `${needle.replace("|", "")}|`),
});
const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);

describe("in a project", () => {
  const project = sample({ ...TUTORIAL, "my röbot.ts": SOUND });
  const [main, nodes, dimensions] = ["my röbot.ts", "nodes.ts", "dimensions.ts"].map((name) =>
    uriOf(project.path(name)),
  );
  const client = new Client([project.bin, "lsp", "--stdio"], project.dir);
  const type = (text) => client.diagnose("change", main, text);
  /** Does `act`, and waits until the model has problems with these codes. */
  const expectAfter = (act, wanted) =>
    client.diagnosticsAfter(main, act, ({ diagnostics }) => `${codes(diagnostics)}` === `${wanted}`);

  beforeAll(async () => {
    await client.initialize();
    expect(await client.diagnose("open", main, SOUND)).toEqual([]);
  });
  afterEach(() => expect(client.errors).toEqual([]));
  afterAll(async () => expect(await client.stop()).toBe(0));

  test("reports unsaved problems, linked to the other node, and withdraws them", async () => {
    expect(await type(SWAPPED)).toEqual([
      {
        code: "Premature_sd_req",
        message: 'Premature_sd_req: updateX requires "v" before updateV estimates it. Move updateV up.',
        range: rangeOf(SWAPPED, "[|updateX"),
        severity: 1,
        source: "sd-logic",
        relatedInformation: [
          { message: 'updateV estimates "v"', location: { uri: nodes, range: rangeOf(NODES, "updateV") } },
        ],
      },
    ]);
    expect(await type(SOUND)).toEqual([]);
  });

  test("warns of impure logic, as a warning", async () => {
    const text = robot('import { lang } from "sd-logic";\nlang({ requires: [], logic: () => Date.now() });');
    expect(await type(text)).toMatchObject([{ code: "Impure_logic", severity: 2, range: rangeOf(text, "Date.now") }]);
  });

  test.each([
    ["an order", SWAPPED, "[|updateX", ["Reorder the nodes: move updateV"]],
    ["a missing node", robot("model([updateX]);"), "[|updateX", ['Add updateV, which estimates "v"']],
    [
      "a cycle",
      robot(
        `import { node } from "sd-logic";\nimport { v, x } from "./dimensions.js";\nmodel([${step("p", "v", "x")}, ${step("q", "x", "v")}]);`,
      ),
      "model([|",
      ['Make p read "v" from the past', 'Make q read "x" from the past, and reorder the nodes'],
    ],
    [
      "a result",
      robot(
        'import { node } from "sd-logic";\nnode({ name: "n", requires: [], estimates: [], logic: () => ({ v: 1 }) });',
      ),
      "logic:",
      ['Add "v" to the estimates of n'],
    ],
    [
      "an argument",
      robot('import { output } from "sd-logic";\noutput({ name: "n", requires: [], write: ({ x }) => x });'),
      "{ |x }",
      ['Add "x" to the requires of n'],
    ],
  ])("its actions mend %s", async (_, text, needle, titles) => {
    const problems = await type(text);
    const actions = await client.ask("codeAction", main, positionOf(text, needle));
    expect(actions).toMatchObject(titles.map((title) => ({ title, kind: "quickfix", diagnostics: problems })));
    for (const { edit } of actions) expect(await type(applied(text, edit.changes[main]))).toEqual([]);
  });

  test("offers no action away from a problem", async () => {
    await type(SWAPPED);
    expect(await client.ask("codeAction", main, { line: 0, character: 0 })).toEqual([]);
  });

  test("describes a dimension, and jumps to the node that estimates it", async () => {
    await type(SOUND);
    await client.diagnose("open", dimensions, DIMENSIONS);
    const position = positionOf(DIMENSIONS, "const |x");
    expect(await client.ask("hover", dimensions, position)).toEqual({
      range: rangeOf(DIMENSIONS, "const |x"),
      contents: {
        kind: "markdown",
        value: [
          "Dimension `x`: `number`, in `m`\n",
          "- Estimated by `updateX`",
          "- Read by `updateX` (2 ticks back), `light` (this tick)",
          "- History kept: 2 ticks back",
        ].join("\n"),
      },
    });
    const target = [{ uri: nodes, range: rangeOf(NODES, "updateX") }];
    expect(await client.ask("definition", dimensions, position)).toEqual(target);
    expect(await client.ask("implementation", dimensions, position)).toEqual(target);
    expect(await client.ask("hover", dimensions, { line: 0, character: 2 })).toBeNull();
    await client.close(dimensions);
  });

  test("an unsaved edit elsewhere breaks the model until it is thrown away", async () => {
    await type(SOUND);
    const edited = NODES.replace("[v.past(1, V(0))]", "[v]");
    expect(await expectAfter(() => client.open(nodes, edited), ["Premature_sd_req"])).toHaveLength(1);
    expect(await expectAfter(() => client.close(nodes), [])).toEqual([]);
  });

  test("so does one that breaks a model whose file is closed", async () => {
    const other = sample({ ...TUTORIAL, "robot.ts": SOUND });
    const [edited, closed] = ["nodes.ts", "robot.ts"].map((name) => uriOf(other.path(name)));
    const breakIt = () => client.open(edited, NODES.replace("[v.past(1, V(0))]", "[v]"));
    expect(codes(await client.diagnosticsAfter(closed, breakIt))).toEqual(["Premature_sd_req"]);
    expect(await client.diagnosticsAfter(closed, () => client.close(edited))).toEqual([]);
  });

  test("follows the disk with no word from the editor: a change, a deletion and a return", async () => {
    project.write({ "nodes.ts": NODES.replace("[v.past(1, V(0))]", "[v]") });
    expect(codes(await type(SOUND))).toEqual(["Premature_sd_req"]);
    rmSync(project.path("nodes.ts"));
    expect(codes(await type(SOUND))).toEqual(["Unchecked_nodes", "Unchecked_nodes", "Unchecked_nodes"]);
    project.write({ "nodes.ts": NODES });
    expect(await type(SOUND)).toEqual([]);
  });

  test.each([
    ["wide characters", "/* 😀 é 光 */ ", "\n"],
    ["CRLF", "", "\r\n"],
    ["a line separator", "/* \u2028 */ ", "\n"],
  ])("%s and a byte-order mark shift no position", async (_, lead, lineEnd) => {
    const source = (list) =>
      `\uFEFF${robot(`${lead}import { x } from "./dimensions.js"; model(${list});`).replaceAll("\n", lineEnd)}`;
    const text = source("[updateX, /* 😀 */ updateV]");
    expect((await type(text))[0].range).toEqual(rangeOf(text, "[|updateX"));
    const [{ edit }] = await client.ask("codeAction", main, positionOf(text, "[|updateX"));
    expect(applied(text, edit.changes[main])).toBe(source("[/* 😀 */ updateV, updateX]"));
    expect((await client.ask("hover", main, positionOf(text, "{ |x }"))).range).toEqual(rangeOf(text, "{ |x"));
  });

  test("survives a model being typed", async () => {
    const rest = `model([node({ name: "n", requires: [x.past(1, V(0)), v], estimates: [x], logic: ({ x, y }) => ({ x, z: v + 1 }) }), updateV]);`;
    const head = robot('import { node, V } from "sd-logic";\nimport { v, x } from "./dimensions.js";');
    for (let length = 0; length < rest.length; length += 8) {
      await client.change(main, head + rest.slice(0, length));
      const cursor = { line: 5, character: length };
      await Promise.all(["hover", "codeAction", "definition"].map((what) => client.ask(what, main, cursor)));
    }
    expect(codes(await type(head + rest))).toEqual([
      "Premature_sd_req",
      "Undeclared_req",
      "Extra_sd",
      "Undeclared_req",
    ]);
  });

  test("serves a file that was never saved, and passes over what is not a source", async () => {
    const unsaved = uriOf(project.path("unsaved.ts"));
    expect(codes(await client.diagnose("open", unsaved, SWAPPED))).toEqual(["Premature_sd_req"]);
    expect(await client.diagnosticsAfter(unsaved, () => client.close(unsaved))).toEqual([]);
    const anywhere = { line: 999, character: 999 };
    for (const uri of [uriOf(project.path("notes.md")), "untitled:Untitled-1", "file://host/a.ts"]) {
      await client.open(uri, SWAPPED);
      expect([await client.ask("hover", uri, anywhere), await client.ask("codeAction", uri, anywhere)]).toEqual([
        null,
        [],
      ]);
      await client.close(uri);
    }
    expect(await client.ask("hover", uriOf(project.path("never-opened.ts")), anywhere)).toBeNull();
    expect(await client.ask("hover", main, anywhere)).toBeNull();
  });

  test("serves a file outside any project, under the name that the editor knows it by", async () => {
    const link = join(folder(), "link");
    symlinkSync(linkedProject({ ...TUTORIAL, "robot.ts": SOUND }).dir, link, "junction");
    const uri = uriOf(join(link, "robot.ts"));
    expect(codes(await client.diagnose("open", uri, SWAPPED))).toEqual(["Premature_sd_req"]);
    const [{ edit }] = await client.ask("codeAction", uri, positionOf(SWAPPED, "[|updateX"));
    expect(applied(SWAPPED, edit.changes[uri])).toBe(SOUND);
    await client.close(uri);
  });

  test("takes up a broken tsconfig.json once it is mended", async () => {
    const other = sample({ ...TUTORIAL, "tsconfig.json": "{ broken" });
    const uri = uriOf(other.path("robot.ts"));
    await client.open(uri, SWAPPED);
    expect(await client.ask("codeAction", uri, positionOf(SWAPPED, "[|updateX"))).toEqual([]);
    other.write({ "tsconfig.json": project.read("tsconfig.json") });
    const changes = [{ uri: uriOf(other.path("tsconfig.json")), type: 2 }];
    const notify = () => client.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
    expect(codes(await client.diagnosticsAfter(uri, notify))).toEqual(["Premature_sd_req"]);
  });
});

test("in a project without the library, it never even loads the compiler", async () => {
  const dir = folder();
  const refuse = `export const resolve = (name, context, next) => name === "ts-morph" ? Promise.reject(new Error("loaded")) : next(name, context);`;
  const hook = `import { register } from "node:module"; register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refuse)}`)});`;
  writeFileSync(join(dir, "hook.mjs"), hook);
  const client = new Client(["--import", "./hook.mjs", sample({}).bin, "lsp"], dir);
  onTestFinished(() => client.stop());
  await client.initialize();
  const uri = uriOf(join(dir, "app.ts"));
  await client.open(uri, "export const x = 1;");
  expect(await client.ask("hover", uri, { line: 0, character: 13 })).toBeNull();
  expect(client.errors).toEqual([]);

  // The trap does spring once the library is named.
  await client.change(uri, DIMENSIONS);
  await client.ask("hover", uri, { line: 0, character: 13 });
  expect(client.errors[0]).toContain("loaded");
});
