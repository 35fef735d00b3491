// The built package, as a library that exports estimators and bridges meets it.
import { expect, test } from "vitest";
import { COMPILERS, linkedProject } from "../../../test/support/project.js";

const HEAD = `
import { every, input, lang, latest, model, queue, type Random, type Sd, sd, subsystem, typed } from "sd-logic";
import { debounce, kalmanFilter, lowPass, movingAverage, particleFilter, pid, slewLimit } from "sd-logic/estimators";
export interface Place { x: number }
export const wire = latest(0);
export const lines = queue<string>({ capacity: 1 });
export const renamed = [wire.as("a"), lines.as("b")];
const u = sd("u", Number);
export const sense = input({ name: "sense", requires: [wire, lines], estimates: [u], read: ({ latest }) => ({ u: latest.value }) });
`;

/** Each is both exported by name and written in place, where the compiler infers differently. */
const CALLS = {
  a: `lowPass({ name: "a", input: u, output: sd("A", Number), timeConstantMs: 1 })`,
  b: `slewLimit({ name: "b", input: u, output: sd("B", Number), perSecond: 1 })`,
  c: `movingAverage({ name: "c", input: u, output: sd("C", Number), window: 2 })`,
  d: `debounce({ name: "d", input: lang({ requires: [u], logic: ({ u }) => u > 0 }), output: sd("D", Boolean), holdMs: 1 })`,
  e: `pid({ name: "e", setpoint: 1, measured: u, output: sd("E", Number), kp: 1 })`,
  f: `kalmanFilter({
  name: "f",
  output: sd("F", typed<Place>()),
  initial: { mean: { x: 0 }, covariance: [[1]] },
  motion: lang({ requires: [], logic: () => ({ next: (at: Place) => at, covariance: { x: 1 } }) }),
  measurements: lang({ requires: [u], logic: ({ u }) => [{ value: u, variance: 1, expected: (at: Place) => at.x }] }),
})`,
  g: `particleFilter({
  name: "g",
  output: sd("G", typed<Place>()),
  count: 5,
  initial: (random) => ({ x: random.next() }),
  motion: lang({ requires: [], logic: () => (at: Place, random: Random) => ({ x: random.normal(at.x) }) }),
  logLikelihood: lang({ requires: [u], logic: ({ u }) => (at: Place) => -Math.abs(at.x - u) }),
})`,
};

const LIBRARY = `${HEAD}
${Object.entries(CALLS)
  .map(([name, call]) => `export const ${name} = ${call};`)
  .join("\n")}
export const group = subsystem({ name: "group", nodes: [a, e, f, g] });
export const smoother = <In extends Sd<string, number>, Out extends Sd<string, number>>(input: In, output: Out) =>
  lowPass({ name: "smoother", input, output, timeConstantMs: 5 });
export const holder = <In extends Sd<string, number>, Out extends Sd<string, number>>(measured: In, output: Out) =>
  pid({ name: "holder", setpoint: 0, measured, output, kp: 1 });
export const inGroup = model([sense, subsystem({ name: "inline", nodes: [${Object.values(CALLS)}] })]);
export const slow = model([sense, every(2, ${CALLS.e})]);
export default model([sense, ${Object.values(CALLS)}], { periodMs: 10 });
`;

const USER = `
import { model } from "sd-logic";
import { g, sense } from "./library.js";
model([g, sense]);
`;

const OPTIONS = [
  "--strict",
  "--skipLibCheck",
  "--lib",
  "es2022",
  "--exactOptionalPropertyTypes",
  "--module",
  "nodenext",
  "--target",
  "es2022",
];

test.each(Object.keys(COMPILERS))("declarations are written on TypeScript %s, and keep the checks", (version) => {
  const project = linkedProject({ "library.ts": LIBRARY, "out/user.ts": USER });
  const built = project.tsc(version, ...OPTIONS, "--declaration", "--outDir", "out", "library.ts");
  expect(built).toMatchObject({ status: 0, stdout: "" });
  expect(project.read("out/library.d.ts")).not.toMatch(/\bany\b|dist\/types/);
  const { stdout } = project.tsc(version, ...OPTIONS, "--noEmit", "out/user.ts");
  expect(stdout).toContain("Premature_sd_req: g requires 'u' before sense estimates it");
});

test("the generated checker finds each estimator to be what its type says", () => {
  const check = `
    import library from "./library.js";
    import { check } from "./checker.js";
    const codes = (nodes) => check(nodes).map(({ code }) => code);
    console.log(JSON.stringify([codes(library.nodes), codes([library.nodes[5], library.nodes[0]])]));`;
  const project = linkedProject({ "library.ts": LIBRARY, "check.ts": check });
  expect(project.cli("gen", "library.ts", "--out", "checker.ts")).toMatchObject({ status: 0 });
  expect(JSON.parse(project.tsx("check.ts").stdout)).toEqual([[], ["Premature_sd_req"]]);
});
