// Each behaviour, written out as source, compiles. With a fault put in, the compiler says what the run time says.
import fc from "fast-check";
import * as library from "sd-logic";
import { describe, expect, test } from "vitest";
import { compile, sentenceOf } from "../support/compile.js";
import { behaviours } from "./behaviours.js";

const NAMES = "elapsed, every, input, instance, model, node, output, parallel, sd, sequence, states, subsystem, V";
const DIMENSIONS = `
const [power, claw] = [sd("power", Number), sd("claw", Number)];
const [a, b, c] = [sd("a", Boolean), sd("b", Boolean), sd("c", Boolean)];
const signals = input({ name: "signals", estimates: [a, b, c], read: () => ({ a: true, b: true, c: true }) });
const motors = output({ name: "motors", requires: [power, claw], write() {} });`;

/** The fields whose values are source already. */
const CODE = ["when", "until", "afterMs", "forMs", "output"];

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  if (value.kind) return nodeSource(value);
  const fields = Object.entries(value).map(([key, field]) => `${key}: ${CODE.includes(key) ? field : literal(field)}`);
  return `{ ${fields.join(", ")} }`;
}

function nodeSource({ kind, around = "$", ...spec }) {
  const { id, drives, reads = "elapsed" } = spec;
  const counter = `sd("counter${id}", Number)`;
  const act =
    `node({ name: "act${id}", requires: [${counter}.past(1, V(0)).as("count"), ${reads}], ` +
    `estimates: [${counter}.as("count"), ${drives}.as("drive")], logic: ({ count }) => ({ count, drive: count }) })`;
  const fields = kind === "states" ? { ...spec, output: `sd("${spec.name}/state", String)` } : spec;
  return around.replace("$", kind === "act" ? act : `${kind}(${literal(fields)})`);
}

const bodyOf = (behaviour) => `${DIMENSIONS}\nmodel([signals, ${nodeSource(behaviour)}, motors]);`;
const sourceOf = (behaviour) => `import { ${NAMES} } from "sd-logic";${bodyOf(behaviour)}`;

/** The lines of the error that the run time throws, if any. */
function refusalOf(behaviour) {
  try {
    new Function(`{ ${NAMES} }`, bodyOf(behaviour))(library);
    return [];
  } catch (error) {
    if (!error.code) throw error;
    return error.message.split("\n");
  }
}

const objectsIn = (value) => (typeof value === "object" ? [value, ...Object.values(value).flatMap(objectsIn)] : []);

/** Each is a test of an object within a behaviour, and a change to it. Some changes leave it sound. */
const CHANGES = [
  [(part) => part.to, (exit) => Object.assign(exit, { to: "nowhere" })],
  [(part) => part.exits?.length, (state) => state.exits.pop()],
  [(part) => part.until ?? part.forMs, (step) => delete step.until && delete step.forMs],
  [(part) => part.kind === "sequence", (spec) => Object.assign(spec, { repeat: !spec.repeat })],
  [(part) => part.drives, (act) => Object.assign(act, { drives: act.drives === "claw" ? "power" : "claw" })],
  [(part) => part.drives, (act) => Object.assign(act, { reads: 'sd("counter1", Number).past(2, V(0)).as("other")' })],
  [(part) => part.drives, (act) => Object.assign(act, { reads: "power" })],
  [(part) => part.otherwise, ({ otherwise }) => delete otherwise.power],
  [(part) => part.kind && !part.drives, (spec) => Object.assign(spec, { otherwise: { claw: 1 } })],
  [(part) => part.forMs, (step) => Object.assign(step, { forMs: "power" })],
  [(part) => part.afterMs, (exit) => Object.assign(exit, { afterMs: "claw" })],
  [(part) => part.forMs, (step) => Object.assign(step, { forMs: 'sd("counter1", Number).past(1, V(0))' })],
  [(part) => part.kind, (spec) => Object.assign(spec, { around: 'subsystem({ name: "group", nodes: [$] })' })],
  [(part) => part.kind, (spec) => Object.assign(spec, { around: 'every(2, instance($, { name: "copy" }))' })],
];

function changed(behaviour, [kind, place]) {
  const copy = structuredClone(behaviour);
  const [suits, change] = CHANGES[kind];
  const parts = objectsIn(copy).filter(suits);
  if (parts.length > 0) change(parts[place % parts.length]);
  return copy;
}

const sound = behaviours.map(({ behaviour }) => ({ ...behaviour, otherwise: { power: 0, claw: 0 } }));
const picks = fc.sample(fc.noBias(fc.tuple(fc.nat(CHANGES.length - 1), fc.nat(999))), {
  seed: Number(process.env.SEED ?? 1),
  numRuns: sound.length,
});
const cases = sound.flatMap((behaviour, i) => [behaviour, changed(behaviour, picks[i])]);

test("the changes bring out each code", () => {
  expect(sound.flatMap(refusalOf)).toEqual([]);
  const codes = new Set(cases.flatMap(refusalOf).map((line) => line.split(":")[0]));
  const wanted = "Conditional_sd_req Unknown_state Unreachable_state Endless_step Premature_sd_req".split(" ");
  expect([...codes]).toEqual(expect.arrayContaining([...wanted, "Overwriting_sd_estimate"]));
});

/** Only the run time adds where a value comes from. Of a behaviour's several writers of a dimension, any may be named. */
const comparable = (line) =>
  line.startsWith("Overwriting_sd_estimate") ? line.replace(/\/\S+/g, "") : line.replace(/ It comes from .*/, "");

// The slower compilers take a share each.
describe.each([
  ["7", () => true],
  ["6", (i) => i % 9 === 0],
  ["5.9", (i) => i % 9 === 1],
])("TypeScript %s", (version, takes) => {
  test("it agrees with the run time", () => {
    const taken = [...cases.entries()].filter(([i]) => takes(i));
    const errors = compile(Object.fromEntries(taken.map(([i, one]) => [`${i}.ts`, sourceOf(one)])), version);
    const disputes = taken.flatMap(([i, behaviour]) => {
      const said = refusalOf(behaviour).map(comparable);
      const found = errors.filter(({ file }) => file === `${i}.ts`).map(({ text }) => sentenceOf(text) ?? text);
      const agrees = said.length
        ? said.some((line) => found.some((text) => comparable(text).includes(line)))
        : !found.length;
      return agrees ? [] : { said, found, source: sourceOf(behaviour) };
    });
    expect(disputes).toEqual([]);
  });
});
