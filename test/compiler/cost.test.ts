// Instantiation counts are deterministic, unlike times. A change that moves one should mean to.
import { expect, test } from "vitest";
import { chainSource, splitSources } from "../../tools/bench/src/workload.js";
import { parseErrors, tsconfig } from "../support/compile.js";
import { linkedProject } from "../support/project.js";

/** Compiles one source, or a list of them as part0.ts, part1.ts and so on. */
function measure(sources, version) {
  const project = linkedProject({
    ...Object.fromEntries([sources].flat().map((source, i) => [`part${i}.ts`, source])),
    "tsconfig.json": tsconfig({ strict: true, skipLibCheck: true }),
  });
  const { stdout } = project.tsc(version, "--extendedDiagnostics", ...(version === "7" ? ["--checkers", "1"] : []));
  return { errors: parseErrors(stdout), instantiations: Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]) };
}

const PINNED = 445;

/** In small files, since the compiler's time for any one file's constants is quadratic. */
const inFiles = (chain) => splitSources(chain, 50);

test.each(["5.9", "7"])(
  "a node costs the same at 200 and 2,000, where a swap is still found, on TypeScript %s",
  (version) => {
    const small = measure(chainSource({ nodes: 200 }), version);
    const large = measure(inFiles({ nodes: 2000, swapped: true }), version);
    expect(small.errors).toEqual([]);
    expect(large.errors).toMatchObject([{ text: expect.stringContaining("n1999 requires 'd1998' before n1998") }]);
    expect(small.instantiations / 200).toBeLessThan(PINNED);
    expect(large.instantiations / 2000).toBeLessThan(PINNED);
  },
);

// The compiler goes over an anonymous object type again whenever it meets a list that holds it.
test("the cost stays linear with anonymous object types", () => {
  const [small, large] = [200, 1000].map((nodes) => {
    const source = chainSource({ nodes, objects: true }).replaceAll("typed<Point>", "typed<{ x: number; y: number }>");
    const { errors, instantiations } = measure(source, "7");
    expect(errors).toEqual([]);
    return instantiations / nodes;
  });
  expect(large).toBeLessThanOrEqual(small);
});

const HEAD = `import { model, node, parallel, sd, sequence, states, V } from "sd-logic";
const [power, go] = [sd("power", Number), sd("go", Boolean)];
const sense = node({ name: "sense", requires: [power.past(1, V(0))], estimates: [go], logic: () => ({ go: true }) });`;

const actOf = (i) =>
  `node({ name: "act${i}", requires: [sd("n${i}", Number).past(1, V(0))], estimates: [sd("n${i}", Number), power], logic: ({ n${i} }) => ({ n${i}, power: 1 }) })`;

/** A ring of states, which is the longest chain of exits that so many can have. `cut` leaves the last unreachable. */
function ringSource(count, cut = false) {
  const next = (i) => (i + 1) % (cut ? count - 1 : count);
  const state = (i) =>
    `s${i}: { run: ${actOf(i)}, exits: [{ when: go, to: "s${next(i)}" }, { afterMs: 9, to: "s0" }] }`;
  const all = Array.from({ length: count }, (_, i) => state(i)).join(",\n");
  return `${HEAD}\nmodel([sense, states({ name: "m", output: sd("m", String), initial: "s0", states: {\n${all} } })]);`;
}

/** Behaviours written in place, each within the one before. */
function nestedSource(depth) {
  const levels = [
    (run, i) =>
      `sequence({ name: "q${i}", steps: [{ name: "a", run: ${run}, forMs: 9 }, { name: "b", run: ${actOf(i)}, until: go }] })`,
    (run, i) => `parallel({ name: "p${i}", ends: "all", nodes: [${run}] })`,
    (run, i) =>
      `states({ name: "m${i}", output: sd("m${i}", String), initial: "a", otherwise: { power: 0 }, states: { a: { run: ${run}, exits: [{ done: true, to: "b" }] }, b: { final: true } } })`,
  ];
  let source = actOf(depth);
  for (let i = 0; i < depth; i++) source = levels[i % levels.length](source, i);
  return `${HEAD}\nmodel([sense, ${source}]);`;
}

test.each(["5.9", "7"])("a machine of 100 states has a pinned cost, on TypeScript %s", (version) => {
  const { errors, instantiations } = measure(ringSource(100), version);
  expect(errors).toEqual([]);
  expect(instantiations).toBeLessThan(175_000);
});

test.each(["5.9", "7"])("behaviour nested 6 deep has a pinned cost, on TypeScript %s", (version) => {
  const { errors, instantiations } = measure(nestedSource(6), version);
  expect(errors).toEqual([]);
  expect(instantiations).toBeLessThan(43_000);
});

test("the cost is linear in states and in depth", () => {
  const [longer, deeper] = [ringSource(200), nestedSource(12)].map((source) => measure(source, "7"));
  expect([...longer.errors, ...deeper.errors]).toEqual([]);
  expect(longer.instantiations).toBeLessThan(2 * 175_000);
  expect(deeper.instantiations).toBeLessThan(2 * 43_000);
});

test("a fault at the far end of 100 states is found", () => {
  const { errors } = measure(ringSource(100, true), "7");
  expect(errors).toMatchObject([{ text: expect.stringContaining("no chain of exits leads to 's99'") }]);
});
