// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings hold template literal types.
import { dynamicModel, input, sd, typed } from "sd-logic";
import { describe, expect, test } from "vitest";
import { openFile } from "../src/index.js";
import { generateIn, LEAN, leanProject, load } from "./support.js";

const DECLARATIONS = `import { node, sd, typed } from "sd-logic";
export const some = node({ name: "some", requires: [], estimates: [], logic() {} });
interface Pose { x: number; y: number; label?: string }
interface Tree { value: number; children: Tree[] }
interface Link { next: Link | null }
interface Path extends Array<Pose> {}
type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
type Figure = { r: number; kind: "circle" } | { w: number; fill: "on" | "off"; kind: "square" };
type Endless<T> = { a?: Endless<T[]>; b?: Endless<[T]>; value: T };
interface Box<T> { value: T }
class Point { x = 0; y = 0 }
class Motor { #on = false; private gain = 1; speed = 0; stop() {} }
enum Gear { Low = "a", High = "b" }
`;

// biome-ignore format: a table reads best packed.
const TYPES = [
  "number", "string", "boolean", "bigint", "null", "undefined", "unknown", "never", "object", "{}",
  '"a" | "b"', "1 | -2 | true | 3n", "number | null | undefined", "`${number}px`", "`a.${string}`",
  "Pose", "Partial<Pose> & { x: number }", "Readonly<Pose>", "Pose & { z: 1 }", "Pose | Pose[]", "Point", "{ x: number | undefined }",
  "number[]", "readonly (string | number)[]", "number[][]", "Path", "[]", "[number, string]", "[number, number?]",
  "[string, ...number[]]", "[...number[], string]", "Record<string, number>", 'Record<"x" | "y", number>',
  "{ x: 1; [key: string]: number }", "Box<Box<number>>", "Tree", "Link", "Json", "Figure",
  "Float64Array", "Readonly<Uint8Array>", "Date", "ArrayBuffer", "Map<string, number>", "ReadonlySet<number>",
];

// biome-ignore format: a table reads best packed.
const VALUES = [
  "1", "-2", "3n", "true", "false", "null", "undefined", '"a"', '"c"', '"1.5px"', '"px"', '"a.b"', '"axb"',
  "{}", "{ x: 1 }", "{ x: undefined }", "{ x: 1, y: 2 }", '{ x: "1", y: 2 }', '{ x: 2, y: 2, label: "a" }', "{ x: 1, y: 2, label: 3 }", "{ x: 1, y: 2, z: 1 }",
  "[]", "[1]", "[1, 2]", "[1, 2, 3]", '[1, "a"]', '["a", 1, 2]', '["a"]', "[[1], []]", "[{ x: 1, y: 2 }]", "[null]",
  "{ value: { value: 1 } }", "{ value: 1, children: [{ value: 2, children: [] }] }", '{ value: 1, children: [{ value: "2", children: [] }] }',
  "{ next: { next: null } }", "{ next: { next: 1 } }", '{ kind: "circle", r: 1 }', '{ kind: "square", r: 1 }', '{ kind: "square", w: 1, fill: "on" }',
  "new Float64Array(1)", "new Uint8Array(1)", "new Date(0)", "new ArrayBuffer(1)", 'new Map([["a", 1]])', 'new Map([["a", "b"]])', "new Set([1])", 'new Set(["a"])',
];

const OTHERS = {
  pose: "Pose",
  figure: "Figure",
  link: "Link",
  tree: "Tree",
  gear: "Gear",
  metres: 'number & { readonly __brand: "m" }',
  odd: '{ "a b": { __proto__: number; "*/\\n": 1 } }',
  keyed: "{ [key: `n_${string}`]: number }",
  callback: "{ id: number; run: () => void }",
  motor: "Motor",
  later: "Promise<number>",
  endless: "Endless<number>",
  shouted: "Uppercase<string>",
};

const dimension = (name, type) => `export const ${name} = sd("${name}", typed<${type}>());`;

const dimensions = [
  ...TYPES.map((type, i) => dimension(`t${i}`, type)),
  ...Object.entries(OTHERS).map(([name, type]) => dimension(name, type)),
];
const project = leanProject({
  "nodes.ts": DECLARATIONS + dimensions.join("\n"),
  "values.ts": `type Exact<T> = T extends Date | ArrayBuffer | ArrayBufferView | ReadonlySet<unknown> | Map<unknown, unknown> ? T : { -readonly [K in keyof T]: Exact<T[K]> };
      const exact = <const T,>(value: T) => value as Exact<T>;
      import * as nodes from "./nodes.js";
      ${TYPES.map((_, i) => `declare const t${i}: typeof nodes.t${i}["~value"];`).join("\n")}
      ${VALUES.map((value, i) => `export const v${i} = exact(${value});`).join("\n")}`,
});
const { warnings } = generateIn(project, "nodes.ts", "checker.ts");
const { guards } = await load(project, "checker.ts");

test("a guard accepts just the values that the compiler accepts", async () => {
  const file = openFile(project.path("values.ts"));
  const values = await load(project, "values.ts");
  const typeOf = (name) => file.getVariableDeclarationOrThrow(name).getType();
  const disagreements = TYPES.flatMap((type, t) =>
    VALUES.filter(
      (_, v) => typeOf(`v${v}`).isAssignableTo(typeOf(`t${t}`)) !== (guards[`t${t}`](values[`v${v}`]) === undefined),
    ).map((value) => `${value} as ${type}`),
  );
  expect(disagreements).toEqual([]);
});

test.each([
  ["pose", { x: "1", y: 2 }, 'pose.x: expected number, got "1"'],
  ["pose", null, "pose: expected object, got null"],
  [
    "tree",
    { value: 1, children: [{ value: 2, children: [{}] }] },
    "tree.children[0].children[0].value: expected number, got undefined",
  ],
  ["figure", { kind: "square", r: 1, fill: "on" }, "figure.w: expected number, got undefined"],
  ["figure", { kind: "square", w: 1, fill: 0 }, 'figure.fill: expected "off" | "on", got 0'],
  ["figure", { kind: "star" }, 'figure.kind: expected "circle" | "square", got "star"'],
  ["link", { next: 3 }, "link.next: expected object | null, got 3"],
  ["gear", "c", 'gear: expected "a" | "b", got "c"'],
  ["gear", "b", undefined],
  ["gear", new Float32Array(1), 'gear: expected "a" | "b", got Float32Array'],
  ["metres", 3, undefined],
  ["odd", JSON.parse('{ "a b": { "__proto__": 1, "*/\\n": 2 } }'), 'odd["a b"]["*/\\n"]: expected 1, got 2'],
  ["odd", { "a b": { "*/\n": 1 } }, 'odd["a b"].__proto__: expected number, got an object'],
  ["keyed", { other: "", n_1: "" }, 'keyed.n_1: expected number, got ""'],
  ["callback", { id: 1, run: 2 }, "callback.run: expected function, got 2"],
  [`t${TYPES.indexOf("[number, string]")}`, [1], expect.stringContaining(": expected length 2, got 1")],
])("the guard of %s says of %j: %s", (name, value, fault) => {
  expect(guards[name](value)).toEqual(fault);
});

describe("recursive data", () => {
  function chain(length, end) {
    const last = { next: end };
    let first = last;
    for (let i = 1; i < length; i++) first = { next: first };
    return { first, last };
  }

  test("may be deeper than the call stack", () => {
    expect(guards.link(chain(50_000, null).first)).toBeUndefined();
    expect(guards.link(chain(50_000, 7).first)).toMatch(/^link(\.next){20}….*: expected object \| null, got 7$/);
  });

  test.each([1, 100, 1001])("may be a ring of %i", (length) => {
    const { first, last } = chain(length, null);
    last.next = first;
    expect(guards.link(first)).toBeUndefined();
  });

  test("is checked afresh each time", () => {
    const { first, last } = chain(3, null);
    expect(guards.link(first)).toBeUndefined();
    last.next = 1;
    expect(guards.link(first)).toContain("link.next.next.next:");
  });
});

test("what cannot be guarded is reported, at its dimension", () => {
  const said = warnings.map((warning) => warning.replace(/^.*nodes\.ts\(\d+,14\): warning: cannot guard /, ""));
  expect(said.filter((text) => !text.startsWith("endless"))).toEqual([
    "callback.run in full: a function's parameters and result cannot be checked.",
    "later in full: Promise<number> is checked only to be an object.",
    "motor in full: only the public, named members of Motor are checked.",
    "motor.stop in full: a function's parameters and result cannot be checked.",
    "shouted in full: Uppercase<string> is checked only to be a string.",
  ]);
  expect(said).toContainEqual(expect.stringMatching(/^endless.* goes on without end/));
});

test("a model that is given the guards fails on bad outside data", () => {
  const feed = input({ name: "feed", estimates: [sd("pose", typed())], read: () => ({ pose: { x: null, y: 0 } }) });
  expect(() => dynamicModel([feed]).start().tick()).not.toThrow();
  expect(() => dynamicModel([feed], { guards }).start().tick()).toThrow(
    /^Invalid_value: feed .*pose\.x: expected number/,
  );
});

test.each(["5.9", "7"])("the module compiles on TypeScript %s under the strictest options", (version) => {
  const strictest =
    "declaration isolatedDeclarations erasableSyntaxOnly verbatimModuleSyntax exactOptionalPropertyTypes noUncheckedIndexedAccess noUnusedLocals noUnusedParameters noImplicitReturns noPropertyAccessFromIndexSignature";
  const options = Object.fromEntries(strictest.split(" ").map((name) => [name, true]));
  const compilerOptions = { ...LEAN, ...options, target: "es2020", lib: ["es2020"], allowUnreachableCode: false };
  project.write({
    "few.ts": DECLARATIONS,
    "strictest.json": JSON.stringify({ compilerOptions, files: ["checker.ts", "small.ts"] }),
  });
  generateIn(project, "few.ts", "small.ts");
  expect(project.tsc(version, "-p", "strictest.json")).toMatchObject({ stdout: "", status: 0 });
});

test("null is allowed where the type says so, even in a project that is not strict", async () => {
  const loose = leanProject({ "nodes.ts": DECLARATIONS + dimension("range", "number | null") }, { strict: false });
  generateIn(loose, "nodes.ts", "checker.mjs");
  const { range } = (await load(loose, "checker.mjs")).guards;
  expect([range(null), range("1")]).toEqual([undefined, 'range: expected number | null, got "1"']);
});
