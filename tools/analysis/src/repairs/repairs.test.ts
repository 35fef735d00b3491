// Every repair that is offered here is applied, and TypeScript 7 then compiles the result.
import { join, relative } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DIMENSIONS, NODES, robot, sample, step, TUTORIAL } from "../../../../test/editor/samples.js";
import { problemsIn } from "../problems/file-problems.js";
import { createProject } from "../project/project.js";
import { configFor } from "../project/tsconfig.js";
import { applyEdits } from "./edit.js";
import { repairsOf } from "./repairs.js";

const home = sample({});
const warm = createProject(configFor(home.path("main.ts")));
let count = 0;

/** Gives each repair of the first problem in main.ts, as its title and the files after it. */
function repair(files) {
  const dir = home.path(`case${count++}`);
  for (const file of warm.getSourceFiles()) if (file.getFilePath().startsWith(home.dir)) file.forget();
  const sources = Object.entries(files).map(([name, text]) => warm.createSourceFile(join(dir, name), text));
  const [problem] = problemsIn(sources.find((file) => file.getBaseName() === "main.ts"));
  return repairsOf(problem).map(({ title, edits }) => {
    const mended = sources.map((file) => [
      relative(dir, file.getFilePath()),
      applyEdits(
        file.getFullText(),
        edits.filter((edit) => edit.file === file.getFilePath()),
      ),
    ]);
    return { title, files: Object.fromEntries(mended) };
  });
}

/** Holds the result of each repair in a folder of its own, so that one run of the compiler serves them all. */
const results = sample({ "empty.ts": "export {};" });
afterAll(() => expect(results.tsc("7")).toMatchObject({ stdout: "", status: 0 }));

/** Expects one repair for each of `wanted`: its title, and some texts that the files then have. */
function expectRepairs(files, wanted) {
  const repairs = repair(files);
  expect(repairs.map(({ title }) => title)).toEqual(wanted.map(([title]) => title));
  for (const [at, [, ...texts]] of wanted.entries()) {
    for (const text of texts) expect(Object.values(repairs[at].files).join("\n")).toContain(text);
  }
  const folder = expect.getState().currentTestName.replace(/\W+/g, "-");
  for (const [at, { files: mended }] of repairs.entries()) {
    for (const [name, text] of Object.entries(mended)) results.write({ [`${folder}/${at}/${name}`]: text });
  }
}

const tutorial = (body, more) => ({ ...TUTORIAL, "main.ts": robot(body), ...more });

/** A file with the numbers a, b and c, which imports `names` too. */
const abc = (names, body) => ({
  "main.ts": `import { ${["model", "node", "sd", ...names].sort().join(", ")} } from "sd-logic";
const a = sd("a", Number), b = sd("b", Number), c = sd("c", Number);
${body}\n`,
});

const MOVE_V = "Reorder the nodes: move updateV";

test.each([
  ["a list", tutorial("model([updateX, light, updateV]);"), [[MOVE_V, "[updateV, updateX, light]"]]],
  [
    "by moving one reader down",
    tutorial("model([light, updateV, updateX]);"),
    [["Reorder the nodes: move light", "[updateV, updateX, light]"]],
  ],
  [
    "a list with a name",
    tutorial("const l = [updateX, updateV] as const;\nmodel(l);"),
    [[MOVE_V, "[updateV, updateX] as const"]],
  ],
  [
    "a spread as one block",
    tutorial("const l = [updateX, light] as const;\nmodel([...l, updateV]);"),
    [[MOVE_V, "[updateV, ...l]"]],
  ],
  [
    "within and around a spread",
    tutorial("model([...([light, updateX] as const), updateV]);"),
    [["Reorder the nodes: move updateX, updateV", "[updateV, ...([updateX, light] as const)]"]],
  ],
  [
    "a spread from another file",
    tutorial('import { l } from "./l.js";\nmodel([...l, light]);', {
      "l.ts": robot("export const l = [updateX, updateV] as const;"),
    }),
    [[MOVE_V, "l = [updateV, updateX]"]],
  ],
  [
    "the bare type",
    tutorial('import type { Model } from "sd-logic";\ntype M = Model<[typeof updateX, typeof updateV]>;'),
    [[MOVE_V, "[typeof updateV, typeof updateX]"]],
  ],
  [
    "a subsystem",
    tutorial('import { subsystem } from "sd-logic";\nsubsystem({ name: "s", nodes: [light, updateX] });'),
    [["Reorder the nodes: move updateX", "[updateX, light]"]],
  ],
  [
    "nothing where a node belongs inside a spread",
    tutorial("const l = [updateV, light] as const;\nmodel([...l, updateX]);"),
    [],
  ],
  [
    "nothing where an annotation fixes the order",
    tutorial("const l: [typeof updateX, typeof updateV] = [updateX, updateV];\nmodel(l);"),
    [],
  ],
  ["nothing in a half-typed list", tutorial("model([updateX, updateV"), []],
])("reorders %s", (_, files, wanted) => expectRepairs(files, wanted));

const P_READS_B = 'Make p read "b" from the past';
const Q_READS_A = 'Make q read "a" from the past, and reorder the nodes';
const cycleThrough = (names, entry, before = "") =>
  abc(names, `${before}\nconst p = ${step("p", entry, "a")};\nconst q = ${step("q", "a", "b")};\nmodel([p, q]);`);
const bothWays = (...texts) => [
  [P_READS_B, ...texts],
  [Q_READS_A, "[a.past(1, V(0))]", "[q, p]"],
];

test.each([
  ["either read", cycleThrough([], "b"), bothWays("[b.past(1, V(0))]", "{ model, node, sd, V }", "[p, q]")],
  ["a renamed read", cycleThrough([], 'b.as("k")'), bothWays('b.past(1, V(0)).as("k")')],
  ["a depth of 0", cycleThrough(["V"], "b.past(0, V(7))"), bothWays("b.past(1, V(7))")],
  ["Last", cycleThrough(["Last"], "b.past(3, Last)"), bothWays("b.past(3, SafeLast(0))")],
  ["state", cycleThrough(["state"], "state([b])"), bothWays("statePast([b], 1)")],
  [
    "a read within a lang",
    cycleThrough(["lang"], 'l.map((n) => -n).as("l")', "const l = lang({ requires: [b], logic: ({ b }) => b });"),
    bothWays("lang({ requires: [b.past(1, V(0))]"),
  ],
  [
    "a node's read of itself",
    abc([], `model([${step("p", "a", "a")}]);`),
    [['Make p read "a" from the past', "[a.past(1, V(0))]"]],
  ],
  [
    "nodes written in the list",
    abc([], `model([${step("p", "b", "a")}, ${step("q", "a", "b")}]);`),
    [[P_READS_B], [Q_READS_A, `[${step("q", "a.past(1, V(0))", "b")}, node({ name: "p"`]],
  ],
  [
    "a read within an instance of a subsystem",
    abc(
      ["instance", "subsystem"],
      `const s = subsystem({ name: "p", nodes: [${step("inner", "c", "a")}] });
       const p = instance(s, { bind: { c: b } });
       model([p, ${step("q", "a", "b")}]);`,
    ),
    [['Make p/inner read "b" from the past', "[c.past(1, V(0))]"], [Q_READS_A]],
  ],
  [
    "only a read that is the user's to change",
    abc(
      ["type Sd"],
      `const f = <N extends string>(d: Sd<N, number>) => ${step("p", "d", "a")};\nmodel([f(b), ${step("q", "a", "b")}]);`,
    ),
    [[Q_READS_A]],
  ],
])("breaks a cycle at %s", (_, files, wanted) => expectRepairs(files, wanted));

test.each([
  ["boolean", "V(false)"],
  ['"idle"', 'V("idle")'],
  [
    "{ x: number; 'a b': string; tags: string[]; at: [number, bigint]; more?: Date }",
    'V({ x: 0, "a b": "", tags: [], at: [0, 0n] })',
  ],
  ["Float64Array", "V(new Float64Array(0))"],
  ["Date | null", "V(null)"],
  ["Date", "Op"],
])("a past read of %s falls back on %s", (type, fallback) => {
  const body = `const d = sd("d", typed<${type}>());\nmodel([node({ name: "p", requires: [d], estimates: [d], logic: ({ d }) => ({ d: d! }) })]);`;
  expectRepairs(abc(["typed"], body), [['Make p read "d" from the past', `d.past(1, ${fallback})`]]);
});

/** The tutorial's dimensions, and a node `n` in a file that imports only x. */
const lone = (fields, more, call = "node") => ({
  "dimensions.ts": DIMENSIONS,
  "main.ts": `import { ${call} } from "sd-logic";\nimport { x } from "./dimensions.js";\n${call}({ name: "n", ${fields} });\n`,
  ...more,
});
const RETURNS_Y = "requires: [], estimates: [x], logic: () => ({ x: 1, y: 2 })";
const ADD_Y = 'Add "y" to the estimates of n';
const exportsY = (as = "export const y") => `import { sd } from "sd-logic";\n${as} = sd("y", Number);\n`;

test.each([
  [
    "from a module that is imported",
    lone("requires: [], estimates: [x], logic: () => ({ x: 1, v: 2 })"),
    [['Add "v" to the estimates of n', "[x, v]", "{ v, x }"]],
  ],
  [
    "from one that is not",
    lone(RETURNS_Y, { "more/y.ts": exportsY() }),
    [[ADD_Y, "[x, y]", '.js";\nimport { y } from "./more/y.js";\n']],
  ],
  [
    "whose variable has another name",
    lone(RETURNS_Y, { "y.ts": exportsY("export const height") }),
    [[ADD_Y, "[x, height]"]],
  ],
  [
    "from each module that has one",
    lone(RETURNS_Y, { "one.ts": exportsY(), "two.ts": exportsY() }),
    [[`${ADD_Y} (from ./one.js)`], [`${ADD_Y} (from ./two.js)`]],
  ],
  [
    "in the file's own style, and under a free name",
    {
      "y.ts": exportsY(),
      "main.ts":
        "import { node } from 'sd-logic' // all\r\nconst y = 2\r\nnode({ name: 'n', requires: [], estimates: [], logic: () => ({ y }) })\r\n",
    },
    [[ADD_Y, "// all\r\nimport { y as y2 } from './y.js'\r\n", "estimates: [y2]"]],
  ],
  [
    "through a namespace",
    {
      "y.ts": exportsY(),
      "main.ts":
        'import * as s from "sd-logic";\nimport * as d from "./y.js";\ns.node({ name: "n", requires: [], estimates: [], logic: () => ({ y: 1 }) });',
    },
    [[ADD_Y, "[d.y]"]],
  ],
  [
    "beside a shared list",
    abc(
      [],
      'const estimates = [a] as const;\nnode({ name: "n", requires: [], estimates, logic: () => ({ a: 1, b: 2 }) });',
    ),
    [['Add "b" to the estimates of n', "estimates: [...estimates, b]"]],
  ],
  ["unless there is none", lone(RETURNS_Y), []],
  ["unless it is not exported", lone(RETURNS_Y, { "y.ts": exportsY("const y") }), []],
  ["unless its module imports this one", lone(RETURNS_Y, { "y.ts": `import "./main.js";\n${exportsY()}` }), []],
])("adds a returned dimension %s", (_, files, wanted) => expectRepairs(files, wanted));

const ADD_V = 'Add "v" to the requires of n';
const uses = (logic, requires = "") => lone(`requires: [${requires}], estimates: [x], logic: ${logic}`);

test.each([
  ["a binding", uses("({ v }) => ({ x: v })"), [[ADD_V, "requires: [v]", "{ v, x }"]]],
  ["a property", uses("(args) => ({ x: args.v })"), [[ADD_V, "requires: [v]"]]],
  ["a later binding", uses("(args) => { const { v } = args; return { x: v }; }"), [[ADD_V]]],
  ["an unknown name", uses("() => ({ x: v * 2 })"), [[ADD_V, "({ v }) =>"]]],
  [
    "its own estimate",
    uses("({ x }) => ({ x: x + 1 })"),
    [['Add the previous "x" to the requires of n', "[x.past(1, V(0))]", "{ node, V }"]],
  ],
  [
    "random",
    uses("({ random }) => ({ x: random.next() })"),
    [["Add random to the requires of n", "[random]", "{ node, random }"]],
  ],
  [
    "the dimension itself",
    abc([], 'node({ name: "n", requires: [a], estimates: [c], logic: ({ a, ...rest }) => ({ c: a + b }) });'),
    [['Add "b" to the requires of n', "[a, b]", "({ a, b, ...rest })"]],
  ],
  [
    "the dimension itself, beside a named argument",
    abc(
      [],
      'const on = sd("light on", Boolean);\nnode({ name: "n", requires: [a], estimates: [c], logic: (r) => ({ c: on ? r.a : +on }) });',
    ),
    [['Add "light on" to the requires of n', '[a, on.as("on")]', "r.on ? r.a : +r.on"]],
  ],
  [
    "a dimension that is required already",
    abc([], 'node({ name: "n", requires: [a, b], estimates: [c], logic: ({ a }) => ({ c: a + b }) });'),
    [['Take "b" from the argument of n', "({ a, b })"]],
  ],
  [
    "an input that requires nothing",
    lone("estimates: [x], read: ({ v }) => ({ x: v })", {}, "input"),
    [[ADD_V, "requires: [v], estimates"]],
  ],
  ["a typing mistake", uses("({ vv }) => ({ x: vv })"), []],
])("mends logic that uses %s", (_, files, wanted) => expectRepairs(files, wanted));

const ADD_UPDATE_V = 'Add updateV, which estimates "v"';
const lacking = (list, more) => ({
  ...TUTORIAL,
  "main.ts": `import { type Model, model } from "sd-logic";\nimport { light, updateX } from "./nodes.js";\n${list}\n`,
  ...more,
});
const WITHOUT_V = { "nodes.ts": NODES.replace(/export const updateV.*/, "") };
const estimatesV = (as, name = "updateV") =>
  `import { node } from "sd-logic";\nimport { v } from "./dimensions.js";\n${as} ${step(name, "", "v")};`;

test.each([
  [
    "before its reader",
    lacking("model([\n  // Moves.\n  updateX,\n  light,\n]);"),
    [[ADD_UPDATE_V, "[\n  updateV,\n  // Moves.\n  updateX,\n", "{ light, updateV, updateX }"]],
  ],
  [
    "to the bare type",
    lacking("type M = Model<[typeof updateX]>;"),
    [[ADD_UPDATE_V, "[typeof updateV, typeof updateX]"]],
  ],
  [
    "between what it needs and what needs it",
    { ...TUTORIAL, "main.ts": robot("model([light, updateV]);").replace(", updateX", "") },
    [['Add updateX, which estimates "x"', "[updateV, updateX, light]"]],
  ],
  [
    "that is a default export",
    lacking("model([updateX]);", { ...WITHOUT_V, "v.ts": estimatesV("export default") }),
    [[ADD_UPDATE_V, 'import updateV from "./v.js";']],
  ],
  [
    "that is exported twice",
    lacking("model([updateX]);", {
      "all.ts": 'import { updateV } from "./nodes.js";\nexport * from "./nodes.js";\nexport const same = updateV;',
    }),
    [[ADD_UPDATE_V]],
  ],
  [
    "rather than another program's",
    lacking("model([updateX]);", {
      "other/dimensions.ts": DIMENSIONS,
      "other/v.ts": estimatesV("export const other =", "other"),
    }),
    [[ADD_UPDATE_V]],
  ],
  ["unless there are two", lacking("model([updateX]);", { "v.ts": estimatesV("export const other =", "other") }), []],
  [
    "unless it would clash",
    lacking("model([updateX]);", { ...WITHOUT_V, "v.ts": estimatesV("export const other =", "updateX") }),
    [],
  ],
])("adds the node that estimates a dimension %s", (_, files, wanted) => expectRepairs(files, wanted));

test("a dimension or a node that an object holds is named through it", () => {
  const held = `import { node, sd } from "sd-logic";
const x = sd("x", Number);
export const dims = { x, "light on": sd("light on", Boolean) } as const;
export const again = Object.freeze({ x: dims.x });
export const nodes = { move: ${step("move", "", "x")} };
`;
  const files = (body) => ({ "held.ts": held, "main.ts": `import { model, node } from "sd-logic";\n${body}` });
  const logic = (requires, text) => `node({ name: "n", requires: [${requires}], estimates: [], logic: ${text} })`;
  expectRepairs(files(`import { dims } from "./held.js";\nmodel([${logic("dims.x", "() => {}")}]);`), [
    ['Add move, which estimates "x"', "{ dims, nodes }", "model([nodes.move, node("],
  ]);
  expectRepairs(files(`export const n = ${logic("", "({ x }) => void x")};`), [
    ['Add "x" to the requires of n', "requires: [dims.x]"],
  ]);
  expectRepairs(files(`export const n = ${logic("", '() => ({ "light on": true })')};`), [
    ['Add "light on" to the estimates of n', 'import { dims } from "./held.js"', 'estimates: [dims["light on"]]'],
  ]);
});
