import { expect, test } from "vitest";
import { sample, step, TUTORIAL } from "../../../../test/editor/samples.js";
import { openFile } from "../project/open-files.js";
import { problemsIn } from "./file-problems.js";

const HEAD = `import { choose, dynamicModel, input, instance, lang, type Model, model, node, output, sd, state, subsystem, V } from "sd-logic";
import * as library from "sd-logic";
import { lightOn, v, x } from "./dimensions.js";
import { light, updateV, updateX } from "./nodes.js";
`;

const project = sample({ ...TUTORIAL, "main.ts": HEAD });
const warm = openFile(project.path("main.ts")).getProject();

/** Each problem of `code` as its code, node, dimension and the text that it marks. */
function found(code, name = "main.ts", head = HEAD) {
  const file = warm.createSourceFile(project.path(name), head + code, { overwrite: true });
  return problemsIn(file).map(
    ({ code, node, sd, site }) => `${code} ${node} ${sd} @${file.getFullText().slice(site.start, site.end)}`,
  );
}

const declare = (logic, requires = "", estimates = "x") =>
  `node({ name: "n", requires: [${requires}], estimates: [${estimates}], logic: ${logic} });`;

test.each([
  [
    "every fault of a list",
    `model([light, updateX, ${step("again", "", "x")}, light]);`,
    [
      "Premature_sd_req light x @light",
      "Never_written_req updateX v @updateX",
      `Overwriting_sd_estimate again x @${step("again", "", "x")}`,
      "Duplicate_node light undefined @light",
      "Overwriting_sd_estimate light lightOn @light",
    ],
  ],
  [
    "the bare type",
    "type M = Model<[typeof updateX, typeof updateV]>;",
    ["Premature_sd_req updateX v @typeof updateX"],
  ],
  ["a subsystem", 'subsystem({ name: "s", nodes: [light, updateX] });', ["Premature_sd_req light x @light"]],
  ["a namespace import", "library.model([updateX, updateV]);", ["Premature_sd_req updateX v @updateX"]],
  [
    "a list used twice, once",
    "const l = [updateX, updateV] as const; model(l); model([...l]);",
    ["Premature_sd_req updateX v @updateX"],
  ],
  ["a plain array", "const l = [updateV]; model(l);", ["Unchecked_nodes undefined undefined @l"]],
  ["a node that is any", "declare const a: any; model([updateV, a]);", ["Unchecked_nodes undefined undefined @a"]],
  ["a dynamicModel whose order shows", "dynamicModel([updateX, updateV]);", ["Premature_sd_req updateX v @updateX"]],
  [
    "a conflict of types",
    'const b = sd("v", Boolean); const o = output({ name: "o", requires: [b], write() {} }); model([updateV, o]);',
    ["Conflicting_sd_type o v @o"],
  ],
  [
    "all that a result lacks and adds",
    declare("() => ({ a: 1, b: 2 })", "", "x, v"),
    ["Missing_sd n x @logic", "Missing_sd n v @logic", "Extra_sd n a @a", "Extra_sd n b @b"],
  ],
  [
    "one return that lacks a key",
    declare("({ lightOn }) => { if (lightOn) return { x: 1 }; return { x: 1, v: 2 }; }", "lightOn", "x, v"),
    ["Missing_sd n v @logic"],
  ],
  ["no return", declare("() => {}"), ["Missing_sd n x @logic"]],
  [
    "an input's result",
    'input({ name: "i", estimates: [x], read() { return { x: 1, y: 2 }; } });',
    ["Extra_sd i y @y"],
  ],
  ["a result made elsewhere", `const f = () => ({ x: 1, y: 2 }); ${declare("f")}`, ["Extra_sd n y @logic"]],
  ["a promise", declare("async () => ({ x: 1 })"), ["Async_logic n undefined @logic"]],
  [
    "a promise from a lang",
    "lang({ requires: [], logic: async () => 1 });",
    ["Async_logic undefined undefined @logic"],
  ],
  ["a shared key", declare("() => ({ x: 1 })", "v, v.past(1, V(0))"), ["Duplicate_key n v @v.past(1, V(0))"]],
  [
    "a repeated estimate",
    declare("() => ({ x: 1 })", "", 'x, x.as("y")'),
    ['Overwriting_sd_estimate n x @x.as("y")', "Missing_sd n x @logic"],
  ],
  ["a key that is not required", declare("({ v }) => ({ x: v })"), ["Undeclared_req n v @v"]],
  ["a dimension used as its value", declare("() => ({ x: Math.abs(v) + v })"), ["Undeclared_req n v @v"]],
  ["a dimension returned as its value", declare("() => ({ x: v })"), ["Undeclared_req n v @v"]],
  [
    "a broken node, and just the true problems of the models that it is in",
    `const n = ${declare("({ v }) => ({ x: v, y: 1 })", "v")} model([updateV, n, light]); model([n, updateV]);`,
    ["Extra_sd n y @y", "Premature_sd_req n v @n"],
  ],
  [
    "a missing case",
    'choose({ name: "c", by: lightOn, cases: { true: updateV } });',
    ["Missing_case c undefined @cases"],
  ],
  ["a bad binding", 'instance(updateV, { bind: { "é": x } });', ["Invalid_argument updateV é @bind"]],
  ["a bad until", "model([updateV]).run({ until: lightOn });", ["Never_written_req until lightOn @until"]],
])("finds %s", (_, code, problems) => {
  expect(found(code)).toEqual(problems);
});

test.each([
  ["a sound model", "model([updateV, updateX, light]);"],
  [
    "a dimension used as one",
    declare("({ state }) => ({ x: state.find(v) ?? v.name.length + [v].length })", "state([v])"),
  ],
  ["a local that hides a dimension", declare("() => { const v = 1; return { x: v + 1 }; }")],
  ["a result that is any", declare('() => JSON.parse("")')],
  ["an output that returns something", 'output({ name: "o", requires: [x], write: ({ x }) => ({ sent: x }) });'],
  [
    "a generic factory",
    `const f = <N extends string>(to: library.Sd<N, number>) => ${declare("() => ({ out: 1 })", "", 'to.as("out")')}`,
  ],
  ["another function called node", `{ const node = (spec: object) => updateV; ${declare("() => ({})")} }`],
  ["an error that is not about wiring", 'const n: number = "text";'],
  ["an error that is expected", "model([\n// @ts-expect-error\nlight, updateX, updateV]);"],
  ["a dynamicModel that only warns", 'dynamicModel([updateX, updateV], { safety: "warnings" });'],
  ["a dynamicModel of a plain array", "const l = [updateX]; dynamicModel(l);"],
])("says nothing of %s", (_, code) => {
  expect(found(code)).toEqual([]);
});

test("finds problems that the compiler is told to pass over, and those of JavaScript", () => {
  const problems = ["Premature_sd_req updateX v @updateX", "Missing_sd n x @logic"];
  const code = `model([updateX, updateV]); ${declare("() => ({})")}`;
  expect(found(code, "main.ts", `// @ts-nocheck\n${HEAD}`)).toEqual(problems);
  expect(found(code, "plain.js", HEAD.replace("type Model, ", ""))).toEqual(problems);
});
