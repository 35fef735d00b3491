import { mkdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DIMENSIONS, NODES, sample, TSCONFIG, TUTORIAL } from "../../../../test/editor/samples.js";
import { exportsOf, findingsOf, listsIn, openFile, ownFiles, placeOf } from "../index.js";

const IMPORT = 'import { dynamicModel, model, node } from "sd-logic";\n';
const codesIn = (file) => listsIn(file).map((list) => findingsOf(list).map(({ code }) => code));

describe("a referenced project is read from its sources", () => {
  const config = (options, references = []) =>
    JSON.stringify({
      compilerOptions: { ...JSON.parse(TSCONFIG).compilerOptions, noEmit: false, composite: true, ...options },
      include: ["src"],
      references,
    });

  test.each([
    ["not built", "@robot/parts", {}],
    ["built long ago", "@robot/parts", { "parts/dist/nodes.d.ts": "export declare const updateX: 1, updateV: 2;" }],
    ["imported by the path of its output", "../../parts/dist/nodes.js", {}],
  ])("%s", (_, specifier, built) => {
    const project = sample({
      "parts/package.json": JSON.stringify({ name: "@robot/parts", type: "module", exports: "./dist/nodes.js" }),
      "parts/tsconfig.json": config({ rootDir: "src", outDir: "dist", paths: { "~/*": ["./src/*"] } }),
      "parts/src/dimensions.ts": DIMENSIONS,
      "parts/src/nodes.ts": NODES.replace("./dimensions.js", "~/dimensions.js"),
      "app/tsconfig.json": config({}, [{ path: "../parts" }]),
      "app/src/main.ts": `${IMPORT}import { updateV, updateX } from "${specifier}";\nexport default model([updateX, updateV]);`,
      ...built,
    });
    mkdirSync(project.path("node_modules/@robot"), { recursive: true });
    symlinkSync(project.path("parts"), project.path("node_modules/@robot/parts"), "junction");
    const file = openFile(project.path("app/src/main.ts"));
    expect(codesIn(file)).toEqual([["Premature_sd_req"]]);
    expect(placeOf(exportsOf(file).nodes[0].declaration)).toMatchObject({
      file: project.path("parts/src/nodes.ts"),
      line: 4,
    });
    expect(ownFiles(file).map((own) => own.getBaseName())).toEqual(["main.ts", "nodes.ts", "dimensions.ts"]);
  });
});

describe("a missing package", () => {
  const open = (body, name = "main.ts") => {
    const files = { ...TUTORIAL, "via.ts": 'import { make } from "absent"; export const made = make();' };
    return openFile(sample({ ...files, [name]: IMPORT + body }).path(name));
  };

  test.each([
    ['import { a } from "absent"; model([a]);'],
    ['import * as all from "absent"; dynamicModel([...all.nodes]);'],
    ['import { made } from "./via.js"; const parts = { made }; dynamicModel([parts.made]);'],
    ['import x from "absent"; const n = node({ name: "n", requires: [x], estimates: [], logic() {} }); model([n]);'],
    ['import { a } from "absent"; export { a };'],
    ['const { a } = require("absent"); model([a]);', "main.js"],
  ])("is named if it hides a node: %s", (body, name?) => {
    expect(() => open(body, name)).toThrow(/\.[jt]s\(\d,\d+\): cannot find the module "absent"\.$/);
  });

  test("does no harm otherwise", () => {
    const file = open(`import { readFileSync } from "node:fs"; import { port } from "absent";
      const n = node({ name: "n", requires: [], estimates: [], logic() { port.write(); } });
      model([n, n]); model([n as any]); dynamicModel(JSON.parse(readFileSync("nodes.json")));`);
    expect(codesIn(file)).toEqual([["Duplicate_node"], ["Unchecked_nodes"], []]);
  });
});

test("the library is known under any name", () => {
  const project = sample({
    ...TUTORIAL,
    "main.ts": `import * as library from "sd-logic"; import { updateX } from "./nodes.js";
      const make = library.model, { dynamicModel: loose } = library;
      make([updateX]); loose([updateX]); library["model"]([updateX]);
      type M = import("sd-logic").Model<[typeof updateX]>;`,
  });
  expect(codesIn(openFile(project.path("main.ts")))).toEqual(Array(4).fill(["Never_written_req"]));
});

test("a computed table of nodes is read from the type of its values", () => {
  const project = sample({
    ...TUTORIAL,
    "main.ts": `import { light, updateX } from "./nodes.js";
      export const byName = Object.fromEntries([light, updateX].map((node) => [node.name, node]));`,
  });
  const { nodes } = exportsOf(openFile(project.path("main.ts")));
  expect(nodes.map(({ name }) => name).sort()).toEqual(["light", "updateX"]);
});
