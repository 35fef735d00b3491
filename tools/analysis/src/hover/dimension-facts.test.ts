import { expect, test } from "vitest";
import { sample, step, TUTORIAL } from "../../../../test/editor/samples.js";
import { openFile } from "../project/open-files.js";
import { dimensionOfToken, tokenAt } from "./dimension-at-cursor.js";
import { describeDimension } from "./dimension-facts.js";

const HEAD = `import { choose, every, instance, lang, model, node, Op, sd, subsystem } from "sd-logic";
import { vary } from "sd-logic/verify";
import * as all from "./dimensions.js";
import { lightOn, v, x } from "./dimensions.js";
import { light, updateV, updateX } from "./nodes.js";
`;

const project = sample({ ...TUTORIAL, "main.ts": HEAD });
const warm = openFile(project.path("main.ts")).getProject();

/** The dimension at the `|` in `code`. */
function under(code) {
  const text = HEAD + code;
  const file = warm.createSourceFile(project.path("main.ts"), text.replace("|", ""), { overwrite: true });
  const token = tokenAt(file, text.indexOf("|"));
  return { file, dimension: token && dimensionOfToken(token) };
}

const within = (logic) =>
  `node({ name: "n", requires: [x.past(1, Op).as("before"), v, lang({ requires: [v], logic: () => 1 }).as("l")], estimates: [lightOn], logic: ${logic} });`;

test.each([
  ["|x;", "x"],
  ["x|;", "x"],
  ["all.light|On;", "lightOn"],
  ['sd("light |on", Boolean);', "light on"],
  [within("({ bef|ore }) => ({ lightOn: true })"), "x"],
  [within("({ v: speed }) => ({ lightOn: sp|eed > 1 })"), "v"],
  [within("(args) => ({ lightOn: args.|v > 1 })"), "v"],
  [within("() => ({ light|On: true })"), "lightOn"],
  [within("({ |l }) => ({ lightOn: true })"), undefined],
  [within("({ v }) => ({ lightOn: { v: 1 }.|v > v })"), undefined],
  ["upd|ateX;", undefined],
  ["// |x\nx;", undefined],
])("%s stands for %s", (code, name) => {
  expect(under(code).dimension?.name).toBe(name);
});

function flows(code) {
  const { file, dimension } = under(code);
  return describeDimension(dimension, file).flows.map(({ writers, readers, kept, isExact }) => ({
    writers: writers.map(({ name }) => name),
    readers: readers.map(({ name, depths }) => `${name} ${depths}`),
    kept: isExact ? kept : `${kept}+`,
  }));
}

const TUTORIAL_X = { writers: ["updateX"], readers: ["updateX 2", "light 0"] };

const MODELS = [
  ["the deepest read", "model([updateV, updateX, light])", { ...TUTORIAL_X, kept: 2 }],
  ["keep for all", "model([updateV, updateX, light], { keep: 9 })", { ...TUTORIAL_X, kept: 9 }],
  ["keep by name", "model([updateV, updateX, light], { keep: { x: 5, v: 7 } })", { ...TUTORIAL_X, kept: 5 }],
  ["keep by dimension", "model([updateV, updateX, light], { keep: [[x, 6], [v, 7]] })", { ...TUTORIAL_X, kept: 6 }],
  ["a slow reader", "model([updateV, every(10, updateX), light])", { ...TUTORIAL_X, kept: 20 }],
  ["a slow writer", `model([every(3, ${step("w", "", "x")})])`, { writers: ["w"], readers: [], kept: 1 }],
  ["a vary", 'model([vary({ name: "w", output: x, range: [0, 1] })])', { writers: ["w"], readers: [], kept: 1 }],
  [
    "a subsystem",
    'model([subsystem({ name: "s", nodes: [updateV, every(2, updateX), light] })])',
    { writers: ["s/updateX"], readers: ["s/updateX 2", "s/light 0"], kept: 4 },
  ],
  [
    "an instance",
    'model([instance(updateV, { prefix: "left ", bind: { v: x } })])',
    { writers: ["left updateV"], readers: ["left updateV 1"], kept: 1 },
  ],
  [
    "a choice",
    `model([${step("w", "", "x")}, choose({ name: "c", by: lang({ requires: [x], logic: ({ x }) => x > 0 }), cases: { true: updateV, false: updateV } })])`,
    { writers: ["w"], readers: ["c 0"], kept: 0 },
  ],
];

test.each(MODELS)("describes %s", (_, model, flow) => {
  expect(flows(`${model}; |x;`)).toEqual([flow]);
});

test("the history that is described is what a machine keeps", () => {
  const deepest = `(model) => {
    const machine = model.start();
    for (let tick = 0; tick < 50; tick++) machine.tick();
    for (let ago = 0; ; ago++) try { machine.get(x, ago + 1); } catch { return ago; }
  }`;
  project.write({
    "run.ts": `${HEAD}console.log(JSON.stringify([${MODELS.map(([, model]) => model)}].map(${deepest})));`,
  });
  expect(JSON.parse(project.tsx("run.ts").stdout)).toEqual(MODELS.map(([, , { kept }]) => kept));
});

test("a depth that only the run time knows makes the history a lower bound", () => {
  expect(flows("model([updateV, updateX, light], { keep: Math.random() }); |x;")).toEqual([
    { ...TUTORIAL_X, kept: "2+" },
  ]);
});

test("each model has its own description, and nodes in no model have one", () => {
  expect(flows("model([updateV, updateX, light]); model([light]); |x;")).toEqual([
    { ...TUTORIAL_X, kept: 2 },
    { writers: [], readers: ["light 0"], kept: 0 },
  ]);
  expect(flows("|x;")).toEqual([{ ...TUTORIAL_X, kept: 2 }]);
});
