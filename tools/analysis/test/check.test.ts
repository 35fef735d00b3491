import { node, sd, subsystem, V } from "sd-logic";
import { describe, expect, test } from "vitest";
import { generateIn, leanProject, load } from "./support.js";

const HOSTILE = "a\"b'`$" + "{c}\\\n*/ </script>\u2028\u202e 😀";

const project = leanProject({
  "parts/motion.ts": `import { node, sd, V } from "sd-logic";
export const x = sd("x", Number), v = sd("v", Number);
export const updateV = node({ name: "updateV", requires: [v.past(1, V(0))], estimates: [v], logic: ({ v }) => ({ v }) });
export const updateX = node({ name: "updateX", requires: [v], estimates: [x], logic: ({ v }) => ({ x: v }) });`,
  "nodes.ts": `import { type AnyNode, node, Op, sd, typed } from "sd-logic";
import { v, x } from "./parts/motion.js";
export { updateV as first, updateX } from "./parts/motion.js";
export const lag = (n: number) => node({ name: "lagged", requires: [v.past(n, Op)], estimates: [], logic() {} });
export const lagged = lag(2);
export const annotated: AnyNode = node({ name: "annotated", requires: [x], estimates: [], logic() {} });
export const cast = node({ name: "cast", requires: [x], estimates: [], logic() {} }) as any;
export const real = node({ name: "twin", requires: [x], estimates: [], logic() {} });
export const fake = node({ name: "twin", requires: [v], estimates: [], logic() {} });
export const wide = node({ name: "wide", requires: [], estimates: [sd("mode", typed<"a" | "b">())], logic: () => ({ mode: "a" as const }) });
export const narrow = node({ name: "narrow", requires: [sd("mode", typed<"a">())], estimates: [], logic() {} });
export const odd = node({ name: ${JSON.stringify(HOSTILE)}, requires: [sd(${JSON.stringify(HOSTILE)}, typed<() => void>())], estimates: [], logic() {} });
export const builtIn = node({ name: "constructor", requires: [sd("toString", Number)], estimates: [], logic() {} });
export const vague = node({ name: String("vague"), requires: [], estimates: [], logic() {} });`,
});
const { warnings } = generateIn(project, "nodes.ts", "checker.mjs");
const { check, guards } = await load(project, "checker.mjs");
const nodes = await load(project, "nodes.ts");

const codes = (list) => check(list).map(({ code }) => code);
const [x, v] = [sd("x", Number), sd("v", Number)];

test("a problem has the words of checkNodes, and the place of the node's declaration", () => {
  expect(check(["updateV", nodes.updateX])).toEqual([]);
  expect(check(["updateX", nodes.first])).toEqual([
    {
      code: "Premature_sd_req",
      node: "updateX",
      sd: "v",
      message: 'Premature_sd_req: updateX requires "v" before updateV estimates it. Move updateV up.',
      file: "parts/motion.ts",
      line: 4,
    },
  ]);
});

test("types that the run time cannot see are compared", () => {
  expect(codes([nodes.wide, nodes.narrow])).toEqual(["Conflicting_sd_type"]);
});

test("a node is seen through an annotation or a cast, and one that cannot be seen is reported", () => {
  expect(check(["updateV", "updateX", nodes.annotated, nodes.cast])).toEqual([]);
  expect(warnings).toContainEqual(
    expect.stringMatching(/nodes\.ts\(\d+,14\): warning: a node in the export vague is left out/),
  );
});

test("an unknown name is reported, and an unknown node still supplies its estimates", () => {
  expect(check(["updatev"])).toEqual([
    expect.objectContaining({
      code: "Unknown_node",
      node: "updatev",
      file: undefined,
      message: expect.stringContaining("updateV"),
    }),
  ]);
  expect(codes(["__proto__", "hasOwnProperty"])).toEqual(["Unknown_node", "Unknown_node"]);
  const stranger = node({ name: "stranger", requires: [], estimates: [v], logic: () => ({ v: 0 }) });
  expect(codes([stranger, "updateX"])).toEqual(["Unknown_node"]);
});

describe("a node object that differs from its type", () => {
  test.each([
    [[v, x.past(1, V(0))], [x], 'requires "x" at depth 1'],
    [[v.past(1, V(0))], [x], 'requires "v" at depth 1'],
    [[], [x], 'does not require "v"'],
    [[v], [], 'does not estimate "x"'],
    [[v], [x, sd("y", Number)], 'estimates "y"'],
    [[v], [sd("x", String)], 'has "x" as a string'],
  ])("is reported (%#)", (requires, estimates, how) => {
    const impostor = node({ name: "updateX", requires, estimates, logic() {} });
    expect(check(["updateV", impostor])).toMatchObject([
      { code: "Mismatched_node", node: "updateX", line: 4, message: expect.stringContaining(`updateX ${how}.`) },
    ]);
  });

  test("is checked as it really is", () => {
    const impostor = subsystem({
      name: "updateV",
      nodes: [nodes.first, node({ name: "n", requires: [x], estimates: [], logic() {} })],
    });
    expect(codes([impostor])).toEqual(["Mismatched_node", "Never_written_req"]);
  });
});

test("a depth of plain number is a past read, unless the object shows it to be 0", () => {
  expect(codes(["lagged", "updateV"])).toEqual([]);
  expect(codes([nodes.lag(7), "updateV"])).toEqual([]);
  expect(codes([nodes.lag(0), "updateV"])).toEqual(["Premature_sd_req"]);
});

test("namesakes are told apart as objects, and refused as a name", () => {
  expect(check(["updateV", nodes.fake])).toEqual([]);
  expect(check(["updateV", nodes.real])).toMatchObject([{ code: "Never_written_req", line: 8 }]);
  expect(check(["updateV", "updateX", "twin"])).toMatchObject([
    { code: "Ambiguous_node", message: expect.stringContaining("nodes.ts:8 and nodes.ts:9") },
  ]);
});

test("names stay text", () => {
  expect(check([HOSTILE, "constructor"])).toMatchObject([
    { code: "Never_written_req", node: HOSTILE, sd: HOSTILE },
    { code: "Never_written_req", node: "constructor", sd: "toString" },
  ]);
  expect(guards[HOSTILE](1)).toBe(`${HOSTILE}: expected function, got 1`);
  expect(project.read("checker.mjs")).not.toMatch(/[\u2028\u202e]/);
});

test("it throws nothing", () => {
  expect(codes(undefined)).toEqual(["Invalid_argument"]);
  expect(codes([null, 3, {}, { name: "updateV" }, x, ...new Array(1)])).toEqual(new Array(6).fill("Invalid_argument"));
});
