import { describe, expect, test } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";
import {
  chooseModel,
  demandNodes,
  dimensionsIn,
  exportsOf,
  findingsOf,
  InputError,
  listsIn,
  openFile,
  ownFiles,
  placeOf,
  typeText,
} from "../index.js";

const TSCONFIG = JSON.stringify({ compilerOptions: { strict: true, lib: ["es2022"], types: [] } });

const NODES = `import { lang, node, sd, V } from "sd-logic";
export const x = sd("x", Number, { unit: "m" });
export const v = sd("v", Number);
export const updateV = node({ name: "updateV", requires: [v.past(2, V(0))], estimates: [v], logic: ({ v }) => ({ v }) });
const sum = lang({ requires: [x.history(3), v], logic: ({ v }) => v });
export const updateX = node({ name: "updateX", requires: [sum.as("s")], estimates: [x], logic: ({ s }) => ({ x: s }) });
`;

const IMPORTS = `import { type AnyNode, dynamicModel, every, instance, type Model, model, model as make, node, sd, subsystem } from "sd-logic";
import { updateV, updateX, v, x } from "./nodes.js";
`;

function open(main, more = {}, name = "main.ts") {
  return openFile(linkedProject({ "tsconfig.json": TSCONFIG, "nodes.ts": NODES, [name]: main, ...more }).path(name));
}

const where = ({ declaration }) => `${declaration.getSourceFile().getBaseName()}:${placeOf(declaration).line}`;
const places = (nodes) => Object.fromEntries(nodes.map((node) => [node.name, where(node)]));

describe("exports", () => {
  test("give each node's reads and estimates, and each dimension's type and unit", () => {
    const file = open('export * from "./nodes.js";');
    const { nodes, dimensions } = exportsOf(file);
    expect(nodes).toMatchObject([
      { name: "updateV", reads: [{ sd: "v", now: false, depth: 2, kind: "V" }], estimates: [{ sd: "v" }] },
      {
        name: "updateX",
        reads: [
          { sd: "v", now: true, depth: 0, kind: "Now" },
          { sd: "x", now: false, depth: 3, kind: "History" },
        ],
      },
    ]);
    expect(dimensions.map(({ name, type, unit }) => [name, typeText(type, file), unit])).toEqual([
      ["x", "number", "m"],
      ["v", "number", undefined],
    ]);
    expect(places(ownFiles(file).flatMap(dimensionsIn))).toEqual({
      x: "nodes.ts:2",
      v: "nodes.ts:3",
    });
  });

  test.each([
    ["an alias", "const a = updateV; export { a as b }; export default updateX;"],
    ["a namespace", 'export * as all from "./nodes.js";'],
    ["an object", "export const all: Record<string, AnyNode> = { updateV, other: updateX };"],
    ["an array", "export const all: AnyNode[] = [updateV, updateX];"],
    ["a frozen object", "export const all = Object.freeze({ updateV, updateX });"],
    ["a map", 'export const all = new Map<string, AnyNode>([["a", updateV], ["b", updateX]]);'],
    ["a broken model", "export default model([updateX, updateV]);"],
    ["a model's type", "export type Robot = Model<[typeof updateV, typeof updateX]>;"],
  ])("are followed through %s to their declarations", (_, text) => {
    const { nodes, unseen } = exportsOf(open(IMPORTS + text));
    expect(places(nodes)).toEqual({ updateV: "nodes.ts:4", updateX: "nodes.ts:6" });
    expect(unseen).toEqual([]);
  });

  test("include composites and what factories make, and name what the types cannot see", () => {
    const { nodes, unseen } = exportsOf(
      open(`${IMPORTS}const watch = <N extends string>(name: N, n: number) => node({ name, requires: [x.history(n)], estimates: [], logic() {} });
      export const made = watch("made", 4);
      export const left = instance(every(2, subsystem({ name: "s", nodes: [updateX] })), { prefix: "l/", bind: { v } });
      export const vague = watch(String(1), 1);
      export default model([lost]);`),
    );
    expect(places(nodes)).toEqual({ made: "main.ts:4", "l/s": "main.ts:5" });
    expect(nodes[0].reads).toMatchObject([{ sd: "x", depth: undefined }]);
    expect(nodes[1]).toMatchObject({ reads: [{ sd: "l/x" }, { sd: "v", now: true }], estimates: [{ sd: "l/x" }] });
    expect(unseen.map(({ name }) => name)).toEqual(["vague", "default"]);
  });

  test("yield the default model, the only one, or the one named", () => {
    const two = exportsOf(open(`${IMPORTS}export const a = model([updateV]), b = model([updateV, updateX]);`));
    expect(chooseModel(two, "b").list.entries).toHaveLength(2);
    expect(() => chooseModel(two)).toThrow("exports several models (a, b)");
    expect(() => chooseModel(two, "c")).toThrow("no model named c");
    expect(chooseModel({ ...two, models: two.models.slice(1) }).name).toBe("b");
    expect(chooseModel({ ...two, models: [two.models[0], { ...two.models[1], name: "default" }] }).name).toBe(
      "default",
    );
    expect(() => demandNodes({ ...two, nodes: [] })).toThrow("exports no nodes");
  });
});

test("every list is found, with its findings on the guilty element", () => {
  const file =
    open(`${IMPORTS}const pair = [updateX, updateV] as const, loose = [updateV, updateX], nodes = [updateX] as const;
    const good = model([updateV, updateX]);
    make([updateX, updateV]);
    model(pair);
    model([...pair]);
    model([...good.nodes, updateV]);
    model(loose);
    model([updateV, updateX as AnyNode]);
    dynamicModel(loose);
    subsystem({ name: "s", nodes });
    type Wrong = Model<[typeof updateX]>;
    model([updateV, node({ name: "n", requires: [sd("v", String)], estimates: [], logic() {} })]);
    ({ model: (list: unknown) => list }).model([updateX]);`);
  const said = listsIn(file).map((list) => [
    list.kind,
    ...findingsOf(list).map(({ code, syntax }) => `${code} ${syntax.getText().slice(0, 14)}`),
  ]);
  expect(said).toEqual([
    ["model"],
    ["model", "Premature_sd_req updateX"],
    ["model", "Premature_sd_req updateX"],
    ["model", "Premature_sd_req ...pair"],
    ["model", "Duplicate_node updateV", "Overwriting_sd_estimate updateV"],
    ["model", "Unchecked_nodes loose"],
    ["model", "Unchecked_nodes updateX as Any"],
    ["dynamicModel"],
    ["subsystem"],
    ["Model", "Never_written_req typeof updateX"],
    ["model", 'Conflicting_sd_type node({ name: "'],
  ]);
});

test("a warm project answers for the text as it is now", () => {
  const file = open(`${IMPORTS}model([updateX, updateV]);`);
  expect(listsIn(file).flatMap(findingsOf)).toHaveLength(1);
  file.replaceWithText(`${IMPORTS}model([updateV, updateX]); model([updateV, `);
  expect(listsIn(file).flatMap(findingsOf)).toEqual([]);
});

describe("opening", () => {
  const utf16 = Buffer.from(`\uFEFF${NODES.replaceAll("\n", "\r\n")}`, "utf16le");
  const base = JSON.stringify({ compilerOptions: { lib: ["es2022"], types: [], paths: { "@/*": ["../*"] } } });
  const aliased = 'export * from "@/nodes";';

  test.each([
    ["UTF-16 with CRLF", 'export * from "./nodes.js";', { "nodes.ts": utf16 }, "a b.ts"],
    ["big-endian UTF-16", 'export * from "./nodes";', { "nodes.ts": Buffer.from(utf16).swap16() }, "main.ts"],
    [
      "paths from an extended config",
      aliased,
      {
        "c/base.json": base,
        "tsconfig.json": '{ "extends": "./c/base.json", "compilerOptions": { "fromTheFuture": 1 } }',
      },
      "src/main.ts",
    ],
    [
      "a referenced project",
      aliased,
      {
        "c/base.json": base,
        "app.json": '{ "extends": "./c/base.json", "include": ["src"] }',
        "tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }] }',
      },
      "src/main.ts",
    ],
    ["JavaScript", 'export * from "./plain.mjs";', { "plain.mjs": NODES }, "main.js"],
    [
      "CommonJS",
      'const { updateV, updateX } = require("./nodes");\nmodule.exports = { updateV, updateX };',
      {},
      "main.cjs",
    ],
  ])("reads %s", (_, main, more, name) => {
    const { nodes } = exportsOf(open(main, more, name));
    expect(nodes.map((node) => [node.name, placeOf(node.declaration).line])).toEqual([
      ["updateV", 4],
      ["updateX", 6],
    ]);
  });

  test.each([
    ["export const = 1;", {}, "main.ts(1,14): syntax error"],
    ['export * from "./nodes.js";', { "nodes.ts": "\nlet (" }, "nodes.ts(2,"],
    ['import { a } from "./gone.js";', {}, 'cannot find the module "./gone.js"'],
    ["", { "tsconfig.json": '{ "extends": "./gone.json" }' }, "gone.json"],
    ["", { "tsconfig.json": "{ nope" }, "tsconfig.json"],
  ])("refuses %j with %j", (main, more, message) => {
    expect(() => open(main, more)).toThrow(
      expect.objectContaining({ constructor: InputError, message: expect.stringContaining(message) }),
    );
  });
});
