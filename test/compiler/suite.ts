import { beforeAll, describe, expect, test } from "vitest";
import { compile, expectMarked } from "../support/compile.js";
import { COMPILERS } from "../support/project.js";

/** A file that every case imports from. */
export const ROBOT = `
import { node, random, sd, V } from "sd-logic";
export const x = sd("x", Number);
export const v = sd("v", Number);
export const on = sd("on", Boolean);
export const updateV = node({ name: "updateV", requires: [v.past(1, V(0)), random], estimates: [v], logic: ({ v, random }) => ({ v: v + random.next() }) });
export const updateX = node({ name: "updateX", requires: [x.past(1, V(0)), v], estimates: [x], logic: ({ x, v }) => ({ x: x + v }) });
export const light = node({ name: "light", requires: [x], estimates: [on], logic: ({ x }) => ({ on: x > 50 }) });
`;

const IMPORTS = `
import { type AnyNode, type AnySd, choose, clock, dynamicModel, elapsed, every, fullRsh, Hold, input, instance, lang, Last, model, type Model, node, type Node, Op, output, parallel, param, random, SafeLast, sd, type Sd, type SeqModel, sequence, state, statePast, states, subsystem, task, typed, Unsafe, V } from "sd-logic";
import { light, on, updateV, updateX, v, x } from "./robot.js";
`;

/** Tests that each source gives just the errors that it marks, on every compiler. `check` sees each error too. */
export function suite(cases, { options, check } = {}) {
  const entries = Object.entries(cases).map(([name, body], i) => ({ name, file: `${i}.ts`, source: IMPORTS + body }));
  const files = { "robot.ts": ROBOT, ...Object.fromEntries(entries.map(({ file, source }) => [file, source])) };
  describe.each(Object.keys(COMPILERS))("TypeScript %s", (version) => {
    let errors = [];
    beforeAll(() => {
      errors = compile(files, version, options);
    });
    test.each(entries)("$name", ({ file, source }) => {
      expectMarked(errors, file, source);
      for (const error of errors) if (error.file === file) check?.(error);
    });
    test("no other file has an error", () => {
      expect(errors.filter(({ file }) => !entries.some((entry) => entry.file === file))).toEqual([]);
    });
  });
}

/** One line, of a length that an editor shows whole. Only for a union does the compiler add more. */
export const expectShort = ({ text }) => expect(text.replace(/\n.*Unchecked_nodes.*/s, "")).toMatch(/^.{1,520}$/);
