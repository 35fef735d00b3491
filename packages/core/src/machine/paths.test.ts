// The generated tick and the interpreter must do the same with any model, however badly its nodes behave.
import { inspect } from "node:util";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const NAMES = [
  "a",
  "then",
  "constructor",
  "toString",
  "0",
  "1e3",
  "e",
  "r",
  "x y",
  '"]);throw 1;//',
  "\\\n\u2028",
  "'`é",
];

const KINDS = {
  number: { kind: () => Number, value: (n) => n / 4 },
  ranged: { kind: () => Number, options: { range: [-0.5, 240] }, value: (n) => n / 4 },
  boolean: { kind: () => Boolean, value: (n) => n % 2 === 0 },
  string: { kind: () => String, value: String },
  typed: { kind: (lib) => lib.typed(), value: (n) => [undefined, null, n, { n, list: [{ n }] }, { n }][n % 5] },
  copied: { kind: (lib) => lib.typed(), options: { copy: (value) => [value] }, value: (n) => ({ n }) },
  schema: {
    kind: () => ({ "~standard": { validate: (value) => (value >= 0 ? {} : { issues: [{ message: "low" }] }) } }),
    value: (n) => n,
  },
};

const dimensionOf = (lib, name, kind) => ({ kind, sd: lib.sd(name, KINDS[kind].kind(lib), KINDS[kind].options) });

const fail = () => {
  throw new Error("no");
};

/** What may become of a node's good result. */
const ODDITIES = {
  extra: (good) => ({ ...good, extra: 1 }),
  extraUndefined: (good) => ({ extra: undefined, ...good }),
  extraSymbol: (good) => ({ ...good, [Symbol.iterator]: 1 }),
  extraInherited: (good) => Object.assign(Object.create({ extra: 1 }), good),
  missing: (good) => Object.fromEntries(Object.entries(good).slice(1)),
  renamed: (good) => ({ ...Object.fromEntries(Object.entries(good).slice(1)), extra: 1 }),
  reversed: (good) => Object.fromEntries(Object.entries(good).reverse()),
  inherited: (good) => Object.create(good),
  hidden: (good) => eachKey(good, (value) => ({ value })),
  getters: (good) => eachKey(good, (value) => ({ enumerable: true, get: () => value })),
  throwingGetters: (good) => eachKey(good, () => ({ enumerable: true, get: fail })),
  bare: (good) => Object.assign(Object.create(null), good),
  proxy: (good) => new Proxy(good, {}),
  promise: (good) => Promise.resolve(good),
  promiseWithKeys: (good) => Object.assign(Promise.resolve(), good),
  functionWithKeys: (good) => Object.assign(() => {}, good),
  array: (good) => Object.values(good),
  text: () => "t",
  zero: () => 0,
  null: () => null,
  undefined: () => undefined,
};

function eachKey(good, describeKey) {
  const entries = Object.entries(good).map(([key, value]) => [key, describeKey(value)]);
  return Object.defineProperties({}, Object.fromEntries(entries));
}

const WRONG_VALUES = [undefined, null, Number.NaN, -0, -1, "1", true, 1n, Symbol.iterator, fail, { valueOf: () => 2 }];

const index = fc.nat(11);
const readSpec = fc.record({
  how: fc.constantFrom("now", "V", "SafeLast", "Last", "Op", "Unsafe", "history", "state", "rsh", "random", "clock"),
  of: index,
  ago: fc.nat(3),
  oddDefault: fc.boolean(),
  lang: fc.constantFrom(undefined, undefined, "plain", "mapped", "odd"),
});
const nodeSpec = fc.record({
  kinds: fc.array(fc.constantFrom("number", ...Object.keys(KINDS)), { maxLength: 2 }),
  reads: fc.array(readSpec, { maxLength: 3 }),
  thirdCase: fc.boolean(),
  oddity: fc.constantFrom("throws", "wrongValue", "wrongValue", "wrongValue", ...Object.keys(ODDITIES)),
  wrongValue: fc.nat(WRONG_VALUES.length - 1),
  oddCall: fc.nat(11),
  wrap: fc.constantFrom("plain", "plain", "plain", "every", "choose", "instance", "subsystem", "input"),
});
const modelSpec = fc.record({
  nodes: fc.array(nodeSpec, { minLength: 1, maxLength: 6, size: "max" }),
  firstName: index,
  safety: fc.constantFrom("safe", "safe", "unsafe"),
  keep: fc.nat(2),
  guarded: fc.boolean(),
  timed: fc.boolean(),
});

/** Values as text, with whether each object is frozen. */
const shown = (value) =>
  typeof value === "object" && value
    ? `{${Object.isFrozen(value)} ${Object.entries(value).map(([key, inner]) => `${key}: ${shown(inner)}`)}}`
    : inspect(value);

const hashOf = (text) => [...text].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1009, 0);

/** A requirement, and how to make text of the value that it gives. */
function readOf(lib, { how, of, ago, oddDefault }, earlier, all) {
  if (how === "random") return [lib.random, (random) => `${random.next()} ${random.normal()}`];
  if (how === "rsh") return [lib.fullRsh(), (rsh) => `${rsh.length()} ${rsh.currState().keys().length}`];
  const choices = how === "now" || how === "Last" || ago === 0 ? earlier : all;
  const { sd, kind } = choices[of % choices.length] ?? {};
  if (how === "clock" || !sd) return [lib.clock, shown];
  if (how === "now") return [sd, shown];
  if (how === "history") return [sd.history(ago), (past) => shown([past(0), past(ago)])];
  if (how === "state") return [lib.statePast([sd], ago), (state) => shown(state.find(sd))];
  const value = oddDefault ? [undefined, "odd", -0, { odd: [] }][of % 4] : KINDS[kind].value(of);
  return [sd.past(ago, typeof lib[how] === "function" ? lib[how](value) : lib[how]), shown];
}

function requirementOf(lib, spec, earlier, all) {
  const [entry, show] = readOf(lib, spec, earlier, all);
  if (!spec.lang) return [entry, show];
  let calls = 0;
  const odd = () => spec.lang === "odd" && ++calls === spec.ago + 1;
  const logic = ({ inner }) => (odd() ? (spec.oddDefault ? fail() : Promise.resolve()) : show(inner));
  const lang = lib.lang({ requires: [entry.as("inner")], logic });
  return [spec.lang === "mapped" ? lang.map((text) => [text]) : lang, shown];
}

function logicOf(spec, own, shows, log) {
  let calls = 0;
  const isOdd = (oddity) => calls === spec.oddCall + 1 && spec.oddity === oddity;
  function values(args) {
    calls++;
    const hash = hashOf(
      log(
        Object.keys(args)
          .map((key) => `${key}=${shows.get(key)(args[key])}`)
          .join(),
      ),
    );
    if (isOdd("throws")) fail();
    const good = own.map(({ kind }, i) => KINDS[kind].value(hash + i));
    return isOdd("wrongValue") ? good.fill(WRONG_VALUES[spec.wrongValue], -1) : good;
  }
  return (args) => {
    const good = Object.fromEntries(values(args).map((value, i) => [own[i].sd.name, value]));
    return isOdd(spec.oddity) && spec.oddity in ODDITIES ? ODDITIES[spec.oddity](good) : good;
  };
}

/** The node, written against dimensions of other names and bound to the model's. */
function instanceOf(lib, spec, at, dimensions, log) {
  const alias = (name, kind) => dimensionOf(lib, `inner ${name}`, kind);
  const aliases = dimensions.map((own) => own.map(({ sd, kind }) => alias(sd.name, kind)));
  const node = nodeOf(lib, { ...spec, wrap: "plain" }, at, aliases, log);
  const used = [...node.dependencies().keys(), ...node.estimates.map(({ name }) => name)];
  const pairs = dimensions.flat().map(({ sd }) => [`inner ${sd.name}`, sd]);
  return lib.instance(node, {
    prefix: "copy/",
    bind: Object.fromEntries(pairs.filter(([name]) => used.includes(name))),
  });
}

function nodeOf(lib, spec, at, dimensions, log) {
  if (spec.wrap === "instance") return instanceOf(lib, spec, at, dimensions, log);
  const own = dimensions[at];
  const reads = spec.reads.map((read) => requirementOf(lib, read, dimensions.slice(0, at).flat(), dimensions.flat()));
  const requires = reads.map(([entry], i) => entry.as(NAMES[at + i]));
  const shows = new Map(reads.map(([, show], i) => [NAMES[at + i], show]));
  const name = NAMES.at(-1 - at);
  const declared = { name, requires, estimates: own.map(({ sd }) => sd) };
  const make = () => lib.node({ ...declared, logic: logicOf(spec, own, shows, (text) => log(`${name} ${text}`)) });
  const by = lib.lang({
    requires: [lib.clock],
    logic: ({ clock }) => (clock.tick === spec.oddCall ? 2 : clock.tick % 2),
  });
  return {
    plain: make,
    every: () => lib.every(2, make()),
    choose: () =>
      lib.choose({ name, by, cases: { 0: make(), 1: lib.every(3, make()), ...(spec.thirdCase && { 2: make() }) } }),
    subsystem: () => lib.subsystem({ name, nodes: [make()] }),
    input: () => lib.input({ ...declared, read: logicOf(spec, own, shows, log) }),
  }[spec.wrap]();
}

/** All that can be seen of eight tries at a tick, with a fork half way. */
function traceOf(lib, spec) {
  const trace = [];
  const log = (text) => trace.push(text) && text;
  let named = spec.firstName;
  const dimensions = spec.nodes.map(({ kinds }) =>
    kinds.map((kind) => dimensionOf(lib, NAMES[named++ % NAMES.length], kind)),
  );
  const nodes = spec.nodes.map((node, at) => nodeOf(lib, node, at, dimensions, log));
  const guard = (value) => (hashOf(log(shown(value))) % 7 === 0 ? "unlucky" : undefined);
  const guarded = spec.guarded ? dimensions.flat().slice(0, 1) : [];
  const guards = Object.fromEntries(guarded.map(({ sd }) => [sd.name, guard]));
  let machine = lib
    .dynamicModel(nodes, { safety: spec.safety, keep: spec.keep, periodMs: 2.5, guards })
    .start({ seed: 3 });
  const state = () => {
    const history = machine.history();
    const past = (sd) => Array.from({ length: history.length() }, (_, ago) => shown(history.findPast(ago, sd)));
    return `${machine.ticks} ${dimensions.flat().map(({ sd }) => past(sd))}`;
  };
  for (let attempt = 0; attempt < 8; attempt++) {
    if (attempt === 4) machine = machine.fork();
    const before = state();
    try {
      machine["~engine"].advance(spec.timed);
    } catch ({ code, message, node, sd, tick }) {
      trace.push({ code, message, node, sd, tick });
      // A fork reads the rings afresh.
      machine = machine.fork();
      expect(state()).toBe(before);
    }
    log(state());
  }
  return trace;
}

/** The stack that a node's logic is called on. */
function stackIn(lib) {
  let stack = "";
  const logic = () => {
    stack = new Error().stack;
  };
  lib
    .dynamicModel([lib.node({ name: "probe", requires: [], estimates: [], logic })])
    .start()
    .tick();
  return stack;
}

describe.skipIf(process.execArgv.includes("--disallow-code-generation-from-strings"))("the two tick paths", () => {
  let generating: object;
  let interpreting: object;
  beforeAll(async () => {
    // A counted run is interpreted on either path, and these models run only a few ticks.
    vi.doMock("./key-counting.js", () => ({ EARLY: 3, isCounted: (run) => run === 2 }));
    generating = await import("../index.js");
    vi.resetModules();
    interpreting = await import("../index.js");
    // Each copy of the library asks just once whether it may generate code.
    vi.stubGlobal("Function", undefined);
    stackIn(interpreting);
    vi.unstubAllGlobals();
  });
  afterAll(() => vi.resetModules());

  test("are both in use here", () => {
    expect(stackIn(generating)).not.toContain("interpreter.ts");
    expect(stackIn(interpreting)).toContain("interpreter.ts");
  });

  test("give the same calls, values, errors and rollback", () => {
    const codes = new Set();
    fc.assert(
      fc.property(modelSpec, (spec) => {
        const trace = traceOf(generating, spec);
        expect(trace).toEqual(traceOf(interpreting, spec));
        for (const { code } of trace) if (code) codes.add(code);
      }),
      { seed: 1, numRuns: 700 },
    );
    expect([...codes].sort()).toEqual([
      "Async_logic",
      "Extra_sd",
      "Invalid_value",
      "Missing_case",
      "Missing_sd",
      "Node_failed",
      "Sd_not_found",
    ]);
  });
});
