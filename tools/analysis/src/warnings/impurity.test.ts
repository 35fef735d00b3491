import { expect, test } from "vitest";
import { sample } from "../../../../test/editor/samples.js";
import { openFile } from "../project/open-files.js";
import { warningsIn } from "./warnings.js";

const HEAD = `import { clock, input, lang, node, Op, output, random, sd, state, typed, V } from "sd-logic";
import { particleFilter } from "sd-logic/estimators";
import * as helpers from "./helpers.js";
import { bump, Cells, counter, jitter, level, shared, total } from "./helpers.js";
const x = sd("x", Number);
const grid = sd("grid", typed<Float64Array>());
const list = sd("list", typed<{ n: number; tags: string[] }[]>());
const seen = sd("seen", typed<Map<string, number[]>>());
const cells = sd("cells", typed<Cells>());
`;

const HELPERS = `export const jitter = (by: number) => by * noise();
function noise() { return Math.random(); }
export function bump(values: Float64Array) { values[0] = 1; return values; }
export function total(values: Iterable<number>) { let sum = 0; for (const value of values) sum += value; return sum; }
export const counter = () => { let count = 0; return () => ++count; };
export let level = 0;
export const setLevel = (to: number) => { level = to; };
export const shared = { value: 0, limit: 3 };
export class Cells {
  private marks: number[] = [];
  constructor() { this.marks = []; }
  mark(at: number) { this.marks.push(at); return this.marks.length; }
  add(at: number) { const next = new Cells(); next.marks = [...this.marks, at]; return next; }
  get age() { return Date.now(); }
}
`;

const project = sample({ "helpers.ts": HELPERS, "main.ts": HEAD });
const warm = openFile(project.path("main.ts")).getProject();

const warningsOf = (code, name = "main.ts", head = HEAD) =>
  warningsIn(warm.createSourceFile(project.path(name), head + code, { overwrite: true }));

const textOf = ({ file, start, end }) => file.getFullText().slice(start, end);

/** Each warning as what the node is said to do, and the text that it marks. */
const found = (...args) =>
  warningsOf(...args).map(({ message, site }) => `${/^\w+: (.*?)(,| in place)/.exec(message)[1]} @${textOf(site)}`);

const declare = (logic, requires = "grid, list, seen, cells") =>
  `node({ name: "n", requires: [${requires}], estimates: [x], logic: ${logic} });`;
const giving = (value) => declare(`() => ({ x: ${value} })`);
const doing = (body) => declare(`({ grid, list, seen, cells }) => { ${body}; return { x: 1 }; }`);

test.each([
  [giving("Date.now()"), "n calls Date.now() @Date.now"],
  [giving("new Date().getTime()"), "n calls new Date() @new Date()"],
  [giving("Date().length"), "n calls Date() @Date()"],
  [giving("performance.now()"), "n calls performance.now() @performance.now"],
  [giving("Number(process.hrtime.bigint())"), "n calls process.hrtime.bigint() @process.hrtime.bigint"],
  [giving('globalThis.Math["random"]()'), 'n calls Math.random() @globalThis.Math["random"]'],
  [giving("Array.from({ length: 2 }, Math.random)[0]"), "n calls Math.random() @Math.random"],
  [giving("crypto.randomUUID().length"), "n calls crypto.randomUUID() @crypto.randomUUID"],
  [`import { randomInt as roll } from "node:crypto"; ${giving("roll(6)")}`, "n calls crypto.randomInt() @roll"],
  [`import { performance as p } from "perf_hooks"; ${giving("p.now()")}`, "n calls performance.now() @p.now"],
  [`const { random: draw } = Math; ${giving("draw()")}`, "n calls Math.random() @draw"],
  [`const now = performance.now.bind(performance); ${giving("now()")}`, "n calls performance.now() @now"],
  [giving("jitter(1)"), "n calls Math.random() @jitter(1)"],
  [giving("helpers.jitter(1)"), "n calls Math.random() @helpers.jitter(1)"],
  [giving("[1].map(jitter)[0]"), "n calls Math.random() @jitter"],
  [giving("new Cells().age"), "n calls Date.now() @new Cells().age"],
  [`const at = (t = Date.now()) => t; ${giving("at(1) + at()")}`, "n calls Date.now() @at()"],
  [`const tools = { roll() { return jitter(1); } }; ${giving("tools.roll()")}`, "n calls Math.random() @tools.roll()"],
  [`function logic() { return { x: Date.now() }; } ${declare("logic")}`, "n calls Date.now() @Date.now"],
  [`const make = (noise: () => number) => ${giving("noise()")} make(Math.random);`, "n calls Math.random() @noise"],
  [
    `const even = (n) => n ? odd(n - 1) : Date.now(), odd = (n) => even([n]); ${giving("odd(3)")}`,
    "n calls Date.now() @odd(3)",
  ],
  ["lang({ requires: [], logic: () => Date.now() });", "a lang calls Date.now() @Date.now"],
  ["lang({ requires: [], logic: () => 1 }).map((one) => jitter(one));", "a lang calls Math.random() @jitter(one)"],
  [
    "lang({ requires: [], logic: () => ({ next: (at) => at + Math.random() }) });",
    "a lang calls Math.random() @Math.random",
  ],
  ['particleFilter({ name: "p", initial: () => ({ x: Math.random() }) });', "p calls Math.random() @Math.random"],

  [`let count = 0; ${giving("count++ + count")}`, "n changes count @count++"],
  [`function make() { let last = 0; return ${doing("[last] = [1]")} }`, "n changes last @[last] = [1]"],
  [`const memory = { last: 0 }; ${doing("memory.last += 1")}`, "n changes memory @memory.last += 1"],
  [`const log: number[] = []; ${doing("log.push(1)")}`, "n changes log @log.push(1)"],
  [`const kept = new Float64Array(1); ${doing("bump(kept)")}`, "n changes values @bump(kept)"],
  [`const next = counter(); ${giving("next()")}`, "n changes count @next()"],
  [`const kept = new Cells(); ${giving("kept.mark(1)")}`, "n changes this.marks @kept.mark(1)"],
  [`class A { n = 0; make() { return ${giving("this.n++")} } }`, "n changes this.n @this.n++"],
  [`const tally = () => { let n = 0; return () => ({ x: ++n }); }; ${declare("tally()")}`, "n changes n @++n"],
  [doing("globalThis.ticks = 1"), "n changes globalThis @globalThis.ticks = 1"],
  [`let gain = 1; export const tune = () => { gain = 2; }; ${giving("gain")}`, "n reads gain @gain"],
  [`let gain = 1; ${giving("gain")} gain = 2;`, "n reads gain @gain"],
  [giving("level"), "n reads level @level"],
  [giving("helpers.level"), "n reads level @helpers.level"],
  [`setInterval(() => { shared.value++; }); ${giving("shared.value")}`, "n reads shared @shared"],

  [doing("grid[0] += 1"), 'n changes "grid" @grid[0] += 1'],
  [doing("grid.subarray(1).fill(0)"), 'n changes "grid" @grid.subarray(1).fill(0)'],
  [doing("bump(grid)"), 'n changes "grid" @bump(grid)'],
  [doing("list.sort()"), 'n changes "list" @list.sort()'],
  [doing("for (const item of list) item.n++"), 'n changes "list" @item.n++'],
  [doing("list.forEach(({ tags }) => tags.pop())"), 'n changes "list" @tags.pop()'],
  [doing("const copy = [...list]; delete copy[0].n"), 'n changes "list" @delete copy[0].n'],
  [doing("Object.assign(list[0], { n: 1 })"), 'n changes "list" @Object.assign(list[0], { n: 1 })'],
  [doing('seen.set("a", [])'), 'n changes "seen" @seen.set("a", [])'],
  [doing('new Map(seen).get("a")?.push(1)'), 'n changes "seen" @new Map(seen).get("a")?.push(1)'],
  [doing("cells.mark(1)"), 'n changes "cells" @cells.mark(1)'],
  [declare("(given) => ({ x: given.grid[0]++ })"), 'n changes "grid" @given.grid[0]++'],
  [
    declare(
      "({ was }) => { const g = was ?? new Float64Array(1); return { x: g[0]++ }; }",
      'grid.past(1, Op).as("was")',
    ),
    'n changes "grid" @g[0]++',
  ],
  [declare("({ grid }) => ({ x: grid(1)![0]++ })", "grid.history(2)"), 'n changes "grid" @grid(1)![0]++'],
])("warns of %s", (code, expected) => {
  expect(found(code)).toEqual([expected]);
});

test.each([
  'input({ name: "i", estimates: [x], read: () => ({ x: jitter(Date.now()) }), start() { shared.value++; } });',
  'let last; output({ name: "o", requires: [x], write({ x }) { last = x + Math.random(); } });',
  declare("({ random, clock }) => ({ x: random.next() + clock.tick })", "random, clock"),
  declare("({ state }) => ({ x: state.set(x, 1).find(x) })", "state"),
  giving("new Date(0).getTime() + Date.UTC(2020) + Math.max(1, 2)"),
  `import { createHash } from "node:crypto"; ${giving('createHash("md5").digest().length')}`,
  `const began = Date.now(), offset = jitter(1); ${giving("began + offset")}`,
  doing("const Math = { random: () => 4 }; Math.random(); console.log(1)"),
  giving("counter()() + total([1]) + new Cells().mark(1)"),
  `let fixed = 1; ${giving("fixed")}`,
  `let gain; if (level) gain = 1; else gain = 2; ${giving("gain")}`,
  `const table = []; function fill() { [1].forEach((n) => table.push(n)); } fill(); ${giving("table[0]")}`,
  `for (let i = 0; i < 2; i++) ${giving("i")}`,
  `setInterval(() => { shared.value++; }); ${giving("shared.limit")}`,
  `const ZERO = { n: 0 }; ${doing("const own = { ...ZERO }; own.n++")}`,
  doing("bump(grid.slice()); bump(new Float64Array(grid)); [...list].sort(); list.map((item) => item.n).reverse()"),
  doing('new Map(seen).set("a", []); structuredClone(list)[0].n++; cells.add(1)'),
  doing("grid = grid.slice(); grid[0] = 1"),
  doing("const own = { ...list[0] }; own.n = 1; own.tags = [...own.tags]; own.tags.push('a')"),
  doing("const own = list.length ? grid.slice() : grid; if (list.length) own[0] = 1"),
  doing("const picked = []; for (const item of list) picked.push(item); picked.sort()"),
  doing("list.reduce((sums, { n }) => { sums[0] += n; return sums; }, [0])"),
  declare("({ own }) => ({ x: own.push(1) })", 'lang({ requires: [x], logic: ({ x }) => [x] }).as("own")'),
  `// sd-logic-ignore: a cache\nconst cache = new Map();\n${doing("cache.set(1, cache.get(1))")}`,
  doing("\n// sd-logic-ignore\njitter(1);\nDate.now(); // sd-logic-ignore\n"),
])("is silent on %s", (code) => {
  expect(found(code)).toEqual([]);
});

test("a warning names the node and the dimension, and leads to the guilty line", () => {
  const [{ site, related, owner, ...said }] = warningsOf(doing("bump(grid)"));
  expect(said).toEqual({
    severity: "warning",
    code: "Mutated_value",
    node: "n",
    sd: "grid",
    message: 'Mutated_value: n changes "grid" in place, which rewrites its history. Change a copy.',
  });
  expect(related.map(({ site }) => [site.file.getBaseName(), textOf(site)])).toEqual([["helpers.ts", "values[0] = 1"]]);
});

test("JavaScript without types is traced too", () => {
  const head = 'const { node, sd, typed } = require("sd-logic");\nconst { randomInt } = require("node:crypto");\n';
  const code = `const x = sd("x", Number), list = sd("list", typed());
    ${declare("({ list }) => { list.push(1); list.set(1, 2); return { x: randomInt(list.add(1)) }; }", "list")}`;
  expect(found(code, "main.cjs", head)).toEqual([
    'n changes "list" @list.push(1)',
    "n calls crypto.randomInt() @randomInt",
  ]);
});

test("calls that multiply are traced in bounded time", () => {
  const levels = Array.from({ length: 30 }, (_, i) => `const f${i} = (a) => f${i + 1}({ a }) ?? f${i + 1}([a]);`);
  expect(found(`${levels.join("\n")} const f30 = (a) => Date.now(); ${giving("f0(1)")}`)).toEqual([
    "n calls Date.now() @f0(1)",
  ]);
});
