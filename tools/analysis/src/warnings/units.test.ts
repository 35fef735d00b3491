import { expect, test } from "vitest";
import { sample, step } from "../../../../test/editor/samples.js";
import { openFile } from "../project/open-files.js";
import { warningsIn } from "./warnings.js";

const HEAD = `import { dynamicModel, every, instance, lang, model, node, sd, subsystem, V } from "sd-logic";
import { lowPass, movingAverage, pid, slewLimit } from "sd-logic/estimators";
import { inFeet } from "./feet.js";
const METRES = { unit: "m" };
const length = <Name extends string>(name: Name, unit: string) => sd(name, Number, { unit });
const x = sd("x", Number, METRES), y = length("y", "m"), feet = length("feet", "ft"), plain = sd("plain", Number);
const inMetres = ${step("inMetres", "", "x")};
`;

const FEET = `import { node, sd, V } from "sd-logic";
const x = sd("x", Number, { unit: "ft" }), z = sd("z", Number);
export const inFeet = ${step("inFeet", "x.past(1, V(0))", "z")};`;

const project = sample({ "feet.ts": FEET, "main.ts": HEAD });
const warm = openFile(project.path("main.ts")).getProject();

const warningsOf = (code) =>
  warningsIn(warm.createSourceFile(project.path("main.ts"), HEAD + code, { overwrite: true }));

const found = (code) =>
  warningsOf(code).map(
    ({ message, site }) => `${/: (.*?)\. /.exec(message)[1]} @${(HEAD + code).slice(site.start, site.end)}`,
  );

const TWO = '"x" is declared in m and in ft';

test.each([
  ["model([inMetres, inFeet]);", `${TWO} @inFeet`],
  ["const all = [inMetres, every(2, inFeet)]; dynamicModel(all);", `${TWO} @all`],
  ['model([subsystem({ name: "s", nodes: [inMetres, inFeet] })]);', `${TWO} @inFeet`],
  [
    'model([inMetres, subsystem({ name: "s", nodes: [inFeet] })]);',
    `${TWO} @subsystem({ name: "s", nodes: [inFeet] })`,
  ],
  [
    'const a = instance(inMetres, { prefix: "l/" }), b = instance(inFeet, { prefix: "l/" }); model([a, b]);',
    '"l/x" is declared in m and in ft @b',
  ],
  ['instance(inMetres, { name: "i", bind: { x: feet } });', 'i binds "x" (m) to "feet" (ft) @x: feet'],
  ['instance(subsystem({ name: "s", nodes: [inFeet] }), { bind: { x } });', 's binds "x" (ft) to "x" (m) @x'],
  [
    'lowPass({ name: "f", input: x, output: feet, timeConstantMs: 1 });',
    'f filters "x" (m) into "feet" (ft) @input: x',
  ],
  [
    'movingAverage({ name: "f", input: y.past(1, V(0)), output: feet });',
    'f filters "y" (m) into "feet" (ft) @input: y.past(1, V(0))',
  ],
  [
    'slewLimit({ name: "f", input: feet, output: x, perSecond: 1 });',
    'f filters "feet" (ft) into "x" (m) @input: feet',
  ],
  [
    'pid({ name: "p", setpoint: feet, measured: x, output: plain, kp: 1 });',
    'p compares "feet" (ft) with "x" (m) @setpoint: feet',
  ],
])("warns of %s", (code, expected) => {
  expect(found(code)).toEqual([expected]);
});

test.each([
  "model([inMetres]); model([inFeet]);",
  'model([inMetres, instance(inFeet, { prefix: "other/" })]);',
  "model([inMetres, instance(inFeet, { bind: { x: feet } })]);",
  "instance(inMetres, { bind: { x: y } }); instance(inMetres, { bind: { x: plain } });",
  'lowPass({ name: "f", input: x, output: y }); lowPass({ name: "g", input: plain, output: y });',
  'lowPass({ name: "f", input: length("a", "m / s"), output: length("b", "m/s") });',
  'lowPass({ name: "f", input: lang({ requires: [x], logic: ({ x }) => x / 0.3048 }), output: feet });',
  'pid({ name: "p", setpoint: 1, measured: x, output: feet, kp: 1 });',
  'const smooth = (input, output) => lowPass({ name: "f", input, output }); smooth(x, y); smooth(feet, length("b", "ft"));',
  "// sd-logic-ignore\nmodel([inMetres, inFeet]);",
])("is silent on %s", (code) => {
  expect(found(code)).toEqual([]);
});

test("a warning links both declarations", () => {
  const [{ code, node, sd, related }] = warningsOf("model([inMetres, inFeet]);");
  expect([code, node, sd]).toEqual(["Conflicting_sd_unit", "inFeet", "x"]);
  expect(related.map(({ site, message }) => `${site.file.getBaseName()} ${message}`)).toEqual([
    'main.ts "x" is in m here',
    'feet.ts "x" is in ft here',
  ]);
});
