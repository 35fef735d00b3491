// The checks under compiler settings other than the strictest.
import { describe, expect, test } from "vitest";
import { expectMarked, parseErrors, STRICTEST, tsconfig } from "../support/compile.js";
import { COMPILERS, installedProject } from "../support/project.js";
import { ROBOT, suite } from "./suite.js";

describe("without strict", () =>
  suite(
    {
      order: `
model([updateV, updateX, light]).start().get(x).toFixed();
model([updateX, updateV]);
//     ~~~~~~~ Premature_sd_req: updateX requires "v" before updateV estimates it.
type M = Model<[typeof light]>;
//             ~ Never_written_req`,
      results: `
node({ name: "n", requires: [v], estimates: [], logic() {} });
node({ name: "n", requires: [v], estimates: [x, on], logic: ({ v }) => ({ x: v }) });
//                                                   ~~~~~ Missing_sd`,
    },
    { options: { strict: false } },
  ));

const LIBRARY = `${ROBOT}
import { choose, clock, dynamicModel, every, fullRsh, input, instance, lang, model, Op, output, type Sd, state, statePast, subsystem, typed } from "sd-logic";
export const mode = sd("mode", typed<"go" | "stop">());
export const reads = [state([x, v]), statePast([x, v], 2), x.history(2), v.past(1, Op).as("w"), clock, fullRsh(), V(1)] as const;
export const far = lang({ requires: [x, v.past(1, Op)], logic: ({ x }) => x }).map((x) => x > 1);
export const pick = input({ name: "pick", estimates: [mode], read: () => ({ mode: "go" }) });
export const lamp = output({ name: "lamp", requires: [far.as("far"), state([on])], write() {} });
export const motion = subsystem({ name: "motion", nodes: [updateX, light] });
export const left = instance(motion, { prefix: "left/", bind: { v } });
export const drive = choose({ name: "drive", by: mode, cases: { go: motion, stop: every(2, motion) } });
export const robot = model([pick, updateV, drive, left, lamp]);
export const loose = dynamicModel([updateV]);
export const machine = robot.start();
export const running = robot.run({ until: far });
export const history = machine.history();
export const copy = <I extends string, O extends string>(from: Sd<I, number>, to: Sd<O, number>) =>
  node({ name: to.name, requires: [from.as("from")], estimates: [to.as("to")], logic: ({ from }) => ({ to: from }) });
export const same = <I extends string, O extends string>(from: Sd<I, number>, to: Sd<O, number>) =>
  node({ name: to.name, requires: [from], estimates: [to], logic: () => ({ [to.name]: 1 }) as Record<O, number> });
`;

const USER = `
import { model } from "sd-logic";
import { copy, drive, pick, robot, same, updateV, v, x } from "./out/library.js";
model(robot.nodes);
model([updateV, copy(v, x)]);
model([updateV, same(v, x)]);
model([pick, drive, updateV]);
//           ~~~~~ Premature_sd_req: drive requires "v"
model([copy(v, x), updateV]);
//     ~~~~ Premature_sd_req: x requires "v"
`;

test.each(Object.keys(COMPILERS))("a library's declarations keep the checks, on TypeScript %s", (version) => {
  const project = installedProject({
    "src/library.ts": LIBRARY,
    "src/tsconfig.json": tsconfig({ ...STRICTEST, noEmit: false, declaration: true, outDir: "../out" }),
    "user.ts": USER,
    "tsconfig.json": JSON.stringify({ ...JSON.parse(tsconfig(STRICTEST)), files: ["user.ts"] }),
  });
  expect(project.tsc(version, "-p", "src").stdout).toBe("");
  expect(project.read("out/library.d.ts")).not.toMatch(/\bany\b|dist\/types/);
  const errors = parseErrors(project.tsc(version).stdout);
  expectMarked(errors, "user.ts", USER);
  expect(errors).toHaveLength(2);
});
