// What an editor offers within a behaviour, from each compiler's own server.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Client, positionOf, uriOf } from "../../tools/lsp/src/client.js";
import { STRICTEST, tsconfig } from "../support/compile.js";
import { COMPILERS, linkedProject, ROOT } from "../support/project.js";
import { ROBOT } from "./suite.js";

const HEAD = `${ROBOT}
import { choose, model, parallel, param, sequence, states } from "sd-logic";
const output = sd("mode", String);
`;

const machine = ({ initial = "idle", own = "idle", to = "busy", otherwise = "" }) =>
  `states({ name: "m", output, initial: "${initial}", otherwise: { ${otherwise} }, exits: [{ when: on, to: "${own}" }],
    states: { idle: { run: updateV, exits: [{ when: on, to: "${to}" }] }, busy: { run: updateX } } });`;

/** The cursor is at the bar. */
const CASES = [
  ["initial", machine({ initial: "|" }), ["busy", "idle"]],
  ["the machine's exit", machine({ own: "|" }), ["busy", "idle"]],
  ["a state's exit", machine({ to: "|" }), ["busy", "idle"]],
  ["a name half typed", machine({ to: "b|" }), ["busy", "idle"]],
  ["a name already right", machine({ to: "|busy" }), ["busy", "idle"]],
  ["a name already right in the machine's exit", machine({ own: "|busy" }), ["busy", "idle"]],
  ["otherwise of states", machine({ otherwise: "|" }), ["v", "x"]],
  ["a second key of otherwise", machine({ otherwise: "v: 0, |" }), ["x"]],
  ["otherwise of sequence", 'sequence({ name: "s", steps: [{ name: "a", run: updateX }], otherwise: { | } });', ["x"]],
  ["otherwise of parallel", 'parallel({ name: "p", ends: "all", nodes: [updateX], otherwise: { | } });', ["x"]],
  [
    "otherwise of choose",
    'choose({ name: "c", by: on, cases: { true: updateV, false: updateX }, otherwise: { | } });',
    ["v", "x"],
  ],
  [
    "a step's fields",
    'sequence({ name: "s", steps: [{ name: "a", | }] });',
    ["failWhen", "forMs", "run", "timeoutMs", "until"],
  ],
  [
    "a state's fields",
    'states({ name: "m", output, initial: "a", states: { a: { | } } });',
    ["exits", "final", "resume", "run"],
  ],
  [
    "params",
    'model([node({ name: "n", requires: [param("kp", 1)], estimates: [], logic() {} })]).start({ params: { | } });',
    ["kp"],
  ],
];

async function classic(project, version) {
  const { default: ts } = await import(COMPILERS[version]);
  const path = project.path("edited.ts").replaceAll("\\", "/");
  let current = "";
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () =>
      ts.convertCompilerOptionsFromJson(JSON.parse(project.read("tsconfig.json")).compilerOptions, project.dir).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [path],
    getScriptVersion: (name) => (name === path ? current : ""),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === path ? current : (ts.sys.readFile(name) ?? "")),
  });
  return {
    offers(source) {
      current = HEAD + source.replace("|", "");
      const at = HEAD.length + source.indexOf("|");
      return service.getCompletionsAtPosition(path, at, {})?.entries.map(({ name }) => name) ?? [];
    },
    stop: () => service.dispose(),
  };
}

async function native(project) {
  const uri = uriOf(project.path("edited.ts"));
  const client = new Client([join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"], project.dir);
  await client.initialize();
  await client.open(uri, HEAD);
  return {
    async offers(source) {
      const text = HEAD + source.replace("|", "");
      await client.change(uri, text);
      const list = await client.ask("completion", uri, positionOf(text, source));
      return list?.items.map(({ label }) => label.replace(/\?$/, "")) ?? [];
    },
    stop: () => client.stop(),
  };
}

describe.each(Object.keys(COMPILERS))("TypeScript %s", (version) => {
  let server = { offers: async (_) => [], stop() {} };
  beforeAll(async () => {
    const project = linkedProject({ "edited.ts": HEAD, "tsconfig.json": tsconfig(STRICTEST) });
    server = await (version === "7" ? native(project) : classic(project, version));
  });
  afterAll(() => server.stop());

  test.each(CASES)("%s", async (_, source, expected) => {
    // TypeScript 6 and 7 also offer the type that refuses what is there so far.
    const offers = (await server.offers(source)).filter(
      (text) => version === "5.9" || !text.startsWith("Unknown_state"),
    );
    expect(offers.toSorted().slice(0, 9)).toEqual(expected);
  });
});
