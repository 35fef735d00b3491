// Random models as source: each starts sound, and then suffers up to two accidents.
import fc from "fast-check";

const TYPES = {
  Number: "0",
  String: '"a"',
  Boolean: "true",
  'typed<"a" | "b">()': '"a" as const',
  "typed<Line>()": "{ x: 0 }",
  "typed<Plane>()": "{ x: 0, y: 0 }",
};
const KINDS = Object.keys(TYPES);

const NOW = ["$", "$.past(0, Op)", "$.past(2, Last)", "state([$])", "statePast([$], 0)"];
const PAST = [
  "$.past(1, V(#))",
  "$.past(3, SafeLast(#))",
  "$.past(1, Op)",
  "$.past(2, Unsafe)",
  "$.history(0)",
  "$.history(2)",
  "statePast([$], 1)",
  "$.past(someDepth, Op)",
];
const FORMS = ["node", "node", "input", "every", "subsystem", "instance", "choose", "factory"];
/** These share what they estimate, unless an accident leaves it local. */
const BEHAVIOURS = ["states", "sequence", "parallel", "otherwise", "nested"];
const OTHERS = ["task", "tuned"];

const pick = (list, n) => list[n % list.length];
const nat = fc.noBias(fc.nat(9999));

const draft = fc.record({
  isTyped: fc.boolean(),
  nodes: fc.array(
    fc.record({
      form: fc.constantFrom(...FORMS, ...BEHAVIOURS, ...OTHERS),
      kind: nat,
      reads: fc.array(fc.record({ of: nat, how: nat, now: fc.boolean(), langs: fc.constantFrom(0, 0, 1, 2) }), {
        maxLength: 3,
      }),
    }),
    { minLength: 2, maxLength: 12, size: "max" },
  ),
  accidents: fc.array(
    fc.tuple(
      fc.constantFrom(
        "swap",
        "swap",
        "drop",
        "repeat",
        "namesake",
        "overwrite",
        "retype",
        "retype",
        "loop",
        "local",
        "local",
      ),
      nat,
      nat,
    ),
    { maxLength: 2 },
  ),
});

function build({ isTyped, nodes: drafts, accidents }) {
  const kinds = isTyped ? KINDS : KINDS.slice(0, 3);
  const dimensions = drafts.map(({ kind }, i) => ({ name: `d${i}`, kind: pick(kinds, kind) }));
  const nodes = drafts.map(({ form, reads }, i) => ({
    id: `n${i}`,
    name: `n${i}`,
    form,
    estimates: [dimensions[i]],
    reads: reads.map(({ of, how, now, langs }) =>
      now && i > 0
        ? { ...dimensions[of % i], how: pick(NOW, how), langs }
        : { ...pick(dimensions, of), how: pick(PAST, how), langs },
    ),
  }));
  const list = [...nodes];
  for (const [accident, a, b] of accidents) {
    const [i, j] = [a % list.length, b % list.length];
    const [one, other] = [list[i], list[j]];
    const readOf = ({ estimates }, n) => ({ ...estimates[0], how: pick(NOW, n), langs: n % 3 });
    if (accident === "swap") [list[i], list[j]] = [other, one];
    if (accident === "drop" && list.length > 1) list.splice(i, 1);
    if (accident === "repeat") list.splice(j, 0, one);
    if (accident === "namesake") one.name = other.name;
    if (accident === "overwrite") one.estimates = [...new Set([...one.estimates, ...other.estimates])];
    if (accident === "retype")
      one.reads.push({ ...other.estimates[0], kind: pick(kinds, a), how: pick(PAST, b), langs: a % 3 });
    if (accident === "local") Object.assign(one, { form: pick(BEHAVIOURS, b), isLocal: true });
    if (accident === "loop") {
      one.reads.push(readOf(other, a));
      other.reads.push(readOf(one, b));
    }
  }
  return { isTyped, nodes: [...new Set(list)], list };
}

/** A subsystem or a behaviour refuses these faults itself, before any model sees them. */
const isSoundAlone = ({ reads, estimates }) =>
  reads.every(({ name, kind, how }) =>
    estimates.every((own) => own.name !== name || (own.kind === kind && PAST.includes(how))),
  );

function canBe(node) {
  if (node.form === "task") return node.estimates.length === 1;
  return isSoundAlone(node) || (node.form !== "subsystem" && !BEHAVIOURS.includes(node.form));
}

function nodeSource(node, prefix) {
  const form = canBe(node) ? node.form : "node";
  const within = form === "instance" ? "" : prefix;
  const dimension = ({ name, kind }) => `sd("${within}${name}", ${kind})`;
  const requires = node.reads.map((read, i) => {
    let entry = read.how.replace("$", dimension(read)).replace("#", TYPES[read.kind]);
    for (let n = 0; n < read.langs; n++) entry = `lang({ requires: [${entry}.as("inner"), clock], logic: () => 0 })`;
    return `${entry}.as("r${i}")`;
  });
  const result = node.estimates.map(({ name, kind }) => `${within}${name}: ${TYPES[kind]}`);
  const spec = (name, reads = requires, logic = "logic") =>
    `{ name: ${name}, requires: [${reads}], estimates: [${node.estimates.map(dimension)}], ${logic}: () => ({ ${result} }) }`;
  const id = prefix + node.id;
  const name = `"${prefix}${node.name}"`;
  const own = `sd("${id}_own", Number)`;
  const defaults = node.estimates.map(({ name, kind }, i) => {
    const value = TYPES[kind];
    return `${prefix}${name}: ${(requires.length + i) % 2 ? `Hold(${value})` : value}`;
  });
  const otherwise = `otherwise: { ${node.isLocal ? "" : defaults} }`;
  const inner = `node(${spec('"inner"')})`;
  const steps = (title, more) =>
    `sequence({ name: ${title}, ${more} steps: [{ name: "wait", forMs: gain }, { name: "go", run: ${id}_part, until: coin }] })`;
  const [output] = node.estimates;
  const [part, value] = {
    states: [
      inner,
      `states({ name: ${name}, output: sd("${id}_at", String), initial: "on", ${otherwise}, states: { on: { run: ${id}_part, exits: [{ when: coin, to: "off" }] }, off: {} } })`,
    ],
    sequence: [inner, steps(name, `${otherwise},`)],
    parallel: [inner, `parallel({ name: ${name}, ends: "all", ${otherwise}, nodes: [${steps(`"${id}_steps"`, "")}] })`],
    otherwise: [inner, `choose({ name: ${name}, by: coin, ${otherwise}, cases: { true: ${id}_part, false: guard } })`],
    nested: [
      inner,
      `subsystem({ name: ${name}, nodes: [every(2, ${steps(`"${id}_steps"`, `${otherwise},`)}), guard] })`,
    ],
    task: [
      "0",
      `task({ name: ${name}, requires: [${requires}], when: coin, output: ${dimension(output)}, initial: ${TYPES[output.kind]}, latencyMs: gain, work: async () => (${TYPES[output.kind]}) })`,
    ],
    tuned: ["0", `node(${spec(name, [...requires, "gain", 'gain.past(1, Op).as("before")'])})`],
    node: ["0", `node(${spec(name)})`],
    input: ["0", `input(${spec(name, requires, "read")})`],
    every: [`node(${spec(name)})`, `every(3, ${id}_part)`],
    instance: [`node(${spec(`"${node.name}"`)})`, `instance(${id}_part, { prefix: "${prefix}" })`],
    factory: [`<N extends string>(name: N) => node(${spec("name")})`, `${id}_part(${name})`],
    subsystem: [
      `node({ name: "first", requires: [${own}.history(0)], estimates: [${own}], logic: () => ({ ${id}_own: 0 }) })`,
      `subsystem({ name: ${name}, nodes: [${id}_part, node(${spec('"second"', [own, ...requires])})] })`,
    ],
    choose: [
      `{ true: node(${spec('"yes"', requires.slice(0, 1))}), false: node(${spec('"no"', requires.slice(1))}) }`,
      `choose({ name: ${name}, by: coin, cases: ${id}_part })`,
    ],
  }[form];
  return `const ${id}_part = ${part};\nexport const ${id} = ${value};`;
}

export const PRELUDE = `import { choose, clock, every, Hold, input, instance, invariant, lang, Last, node, Op, parallel, param, random, SafeLast, sd, sequence, state, statePast, states, subsystem, task, typed, Unsafe, V } from "sd-logic";
type Line = { x: number };
type Plane = { x: number; y: number };
const someDepth: number = 2;
const coin = lang({ requires: [random], logic: ({ random }) => random.next() < 0.5 });
const gain = param("gain", 1);
const guard = invariant({ name: "guard", requires: [gain], holds: ({ gain }) => gain > 0 });
`;

/** Models whose names never meet, so that one file can hold them all. */
export const randomModels = (seed, count) =>
  fc.sample(fc.noBias(draft.map(build)), { seed, numRuns: count }).map(({ isTyped, nodes, list }, m) => ({
    isTyped,
    hasNamesakes: new Set(nodes.map(({ name }) => name)).size < nodes.length,
    source: nodes.map((node) => nodeSource(node, `m${m}_`)).join("\n"),
    ids: list.map(({ id }) => `m${m}_${id}`),
    names: list.map(({ name }) => `m${m}_${name}`),
  }));
