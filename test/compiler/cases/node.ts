/** A node with its `logic` at the start of a line, where `message` is marked if given. */
const withLogic = (estimates, logic, message) => `
node({ name: "n", requires: [v], estimates: [${estimates}],
   logic: ${logic},${message ? `\n// ~~~~~ ${message}` : ""}
});`;

const MISSING = 'Missing_sd: n estimates "on" but does not return it. Return it, or remove it from estimates.';
const EXTRA = 'Extra_sd: n returns "on" but does not estimate it. Add it to estimates, or do not return it.';

export const nodes = {
  "a block with several returns": withLogic(
    "x, on",
    "({ v }) => { if (v) return { x: 1, on: true }; return { on: false, x: v }; }",
  ),
  "no estimates and no return": [
    "() => {}",
    "({ v }) => { v.toFixed(); }",
    "({ v }) => { if (v) return; }",
    "() => ({})",
  ]
    .map((logic) => withLogic("", logic))
    .join(""),
  "logic that only throws, or returns any":
    withLogic("x", "({ v }) => { throw new Error(String(v)); }") + withLogic("x", '() => JSON.parse("")'),
  "string unions, with and without parameters": `
const mode = sd("mode", typed<"idle" | "go">());
const pair = sd("pair", typed<{ at: [number, number]; side: -1 | 1; tags: "a"[] }>());
node({ name: "a", requires: [mode.past(1, V("idle"))], estimates: [mode], logic: ({ mode }) => ({ mode: mode === "go" ? "idle" : "go" }) });
node({ name: "b", requires: [], estimates: [mode], logic: () => ({ mode: "go" }) });
node({ name: "c", requires: [], estimates: [mode, pair], logic() { return { mode: "go", pair: { at: [1, 2], side: 1, tags: ["a"] } }; } });
input({ name: "d", estimates: [mode], read: () => ({ mode: "go" }) });
mode.past(1, V("stop"));
//           ~ "stop"`,
  "the result is typed by its dimension": `
const seen = sd("seen", typed<Set<number>>()), f = sd("f", typed<(n: number) => string>());
${withLogic("seen, f", "({ v }) => ({ seen: new Set(), f: (n) => n.toFixed(v) })")}`,
  "undefined as a value": `
const maybe = sd("maybe", typed<number | undefined>());
${withLogic("maybe", "({ v }) => ({ maybe: v ? v : undefined })")}
${withLogic("maybe, x", "({ v }) => ({ x: v })", 'Missing_sd: n estimates "maybe"')}`,
  "a missing dimension": withLogic("x, on", "({ v }) => ({ x: v })", MISSING),
  "a missing dimension, with no parameters": withLogic("x, on", "() => ({ x: 1 })", MISSING),
  "no return at all": withLogic("on", "({ v }) => { v.toFixed(); }", MISSING),
  "an empty result": withLogic("on", "() => ({})", MISSING),
  "a dimension missing from one return": withLogic(
    "x, on",
    "({ v }) => { if (v) return { x: 1 }; return { x: 2, on: true }; }",
    MISSING,
  ),
  "one path with no return": withLogic("on", "({ v }) => { if (v) return { on: true }; }", MISSING),
  "an extra dimension": withLogic("x", "({ v }) => ({ x: v, on: true })", EXTRA),
  "an extra dimension in one return": withLogic(
    "x",
    "({ v }) => { if (v) return { x: 1 }; return { x: 2, on: true }; }",
    EXTRA,
  ),
  "an extra dimension in one of two variables": `
const a = { x: 1, on: true }, b = { x: 1, other: 2 };
${withLogic("x", "({ v }) => (v ? a : b)", "Extra_sd")}`,
  "a result with no estimates": withLogic("", "() => ({ on: true })", EXTRA),
  "async logic": ["x", ""]
    .map((sds) => withLogic(sds, "async ({ v }) => ({ x: v })", "Async_logic: n returns a promise"))
    .join(""),
  "an async lang, read and write": `
lang({ requires: [v], logic: async ({ v }) => v });
//                    ~~~~~ Async_logic: a lang
input({ name: "i", estimates: [v], read: async () => ({ v: 1 }) });
//                                 ~~~~ Async_logic: i
output({ name: "o", requires: [v], write: async () => {} });
//                                 ~~~~~ Async_logic: o`,
  "a value of the wrong type": `
node({ name: "n", requires: [v], estimates: [x], logic: ({ v }) => ({ x: String(v) }) });
//                                                                    ~ Type 'string' is not assignable to type 'number'`,
  "an undeclared read": `
node({ name: "n", requires: [v], estimates: [], logic: ({ x }) => {} });
//                                                        ~ Property 'x' does not exist on type '{ v: number; }'`,
  "two requirements with one key": ["v, v.past(1, V(0))", "v, x, v", "x, v, on.as('v')", "x, on, clock, v, random, v"]
    .map(
      (requires) => `
node({ name: "n", requires: [${requires}], estimates: [], logic() {} });
//                ~~~~~~~~ Duplicate_key: n has two entries with the key "v". Rename one with .as("key").`,
    )
    .join(""),
  "two keys in a lang": `
lang({ requires: [state([v]), statePast([v], 1)], logic: () => 1 });
//     ~~~~~~~~ Duplicate_key: a lang has two entries with the key "state"`,
  "one estimate twice": `
node({ name: "n", requires: [], estimates: [v, v], logic: () => ({ v: 1 }) });
//                              ~~~~~~~~~ Overwriting_sd_estimate: n estimates "v"`,
};
