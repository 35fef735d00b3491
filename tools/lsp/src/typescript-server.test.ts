// What TypeScript 7's own server makes of the library's types.
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { linkedProject, ROOT } from "../../../test/support/project.js";
import { Client, positionOf, uriOf } from "./client.js";

const HEAD = `import { clock, input, lang, node, output, random, sd, sequence, V } from "sd-logic";
const x = sd("x", Number);
const v = sd("v", Number);
const lightOn = sd("lightOn", Boolean);
const fast = lang({ requires: [v], logic: ({ v }) => v > 1 });
`;

let client: Client;
let uri: string;
beforeAll(async () => {
  const project = linkedProject({
    "tsconfig.json": '{ "compilerOptions": { "strict": true, "module": "nodenext", "types": [] } }',
    "robot.ts": HEAD,
  });
  uri = uriOf(project.path("robot.ts"));
  client = new Client([join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"], project.dir);
  await client.initialize({});
  await client.open(uri, HEAD);
});
afterAll(() => client.stop());

/** Asks at the `|` in `code`. */
async function ask(what, code) {
  const text = HEAD + code.replace("|", "");
  await client.change(uri, text);
  return client.ask(what, uri, positionOf(text, code));
}

const completions = async (code) => (await ask("completion", code)).items.map(({ label }) => label).sort();

const step = (logic) => `node({
  name: "step",
  requires: [x.past(1, V(0)).as("before"), v, random, fast.as("fast")],
  estimates: [x, lightOn],
  logic: ${logic},
});`;

const ARGUMENT = ["before", "fast", "random", "v"];
const RESULT = ["lightOn", "x"];

test.each([
  ["a destructured argument", step("({ | }) => ({ x: 0, lightOn: true })"), ARGUMENT],
  ["a named argument", step("(args) => ({ x: args.|, lightOn: true })"), ARGUMENT],
  ["an argument before there is a result", step("({ | }) => {}"), ARGUMENT],
  ["an empty result", step("({ v }) => ({ | })"), RESULT],
  ["the rest of a result", step("({ v }) => ({ x: v, | })"), ["lightOn"]],
  ["a returned result", step("({ v }) => { return { | }; }"), RESULT],
  ["the result of logic with no parameter", step("() => ({ | })"), RESULT],
  ["an input's result", 'input({ name: "i", estimates: [x, v], read: () => ({ | }) });', ["v", "x"]],
  ["an output's argument", 'output({ name: "o", requires: [x, clock], write: ({ | }) => {} });', ["clock", "x"]],
  ["a lang's argument", "lang({ requires: [x, v], logic: ({ | }) => 0 });", ["v", "x"]],
])("%s completes with exactly its keys", async (_, code, keys) => {
  expect(await completions(code)).toEqual(keys);
});

test("hovering a node shows its name, requirements and estimates", async () => {
  const { contents } = await ask(
    "hover",
    `const upd|ateX = node({
      name: "updateX",
      requires: [x.past(1, V(0)), v],
      estimates: [x],
      logic: ({ x, v }) => ({ x: x + v }),
    });`,
  );
  expect(contents.value.trim()).toBe(
    'const updateX: Node<"updateX", [Past<Sd<"x", number>, 1, "V">, Sd<"v", number>], [Sd<"x", number>]>',
  );
});

test("hovering a behaviour begins with its name, and the names that it reads and estimates", async () => {
  const { contents } = await ask(
    "hover",
    `const run = node({ name: "move", requires: [v], estimates: [x], logic: ({ v }) => ({ x: v }) });
    const pi|ck = sequence({ name: "pick", steps: [{ name: "reach", run, until: lightOn }] });`,
  );
  expect(contents.value.replace(/\s+/g, " ")).toContain(
    'const pick: CompositeNode<"pick", { reads: "lightOn" | "v"; estimates: "pick/done" | "pick/step"; locals: "x"; },',
  );
});

test("hovering logic's argument shows plain properties", async () => {
  const { contents } = await ask("hover", step("(ar|gs) => ({ x: args.v, lightOn: true })"));
  expect(contents.value.match(/\w+: \w+;/g).sort()).toEqual([
    "before: number;",
    "fast: boolean;",
    "random: Random;",
    "v: number;",
  ]);
});
