const reader = (requires) => `const r = node({ name: "r", requires: [${requires}], estimates: [], logic() {} });`;

const needsNow = (requires) => `${reader(requires)}
model([updateV, r]);
model([r, updateV]);
//     ~ Premature_sd_req: r requires "v" before updateV estimates it.`;

const needsOnlyWriter = (requires) => `${reader(requires)}
model([r, updateV]);
model([r]);
//     ~ Never_written_req: r requires "v", which no node estimates.`;

/** Nodes n0, n1, … where each needs the one before, and the first needs `first`. */
const chain = (length, first = "") =>
  Array.from({ length }, (_, i) => `const d${i} = sd("d${i}", Number);`).join("\n") +
  Array.from(
    { length },
    (_, i) =>
      `const n${i} = node({ name: "n${i}", requires: [${i ? `d${i - 1}` : first}], estimates: [d${i}], logic: () => ({ d${i}: 1 }) });`,
  ).join("\n");

/** A model of `names`, one a line, with `message` marked on the one at `at`. */
const listed = (names, at, message) =>
  `\nmodel([\n${names.map((name, i) => `   ${name},${i === at ? `\n// ~ ${message}` : ""}`).join("\n")}\n]);`;

const names = (length) => Array.from({ length }, (_, i) => `n${i}`);

const EDGES = [0, 8, 9, 10, 19, 21];

export const models = {
  "a sound model, and an empty one": "model([updateV, updateX, light]); model([]);",
  "a wrong order": `
model([updateX, updateV]);
//     ~~~~~~~ Premature_sd_req: updateX requires "v" before updateV estimates it. Move updateV up.`,
  "only the first problem": `
model([updateV, light, updateX, updateX]);
//              ~~~~~ Premature_sd_req: light requires "x" before updateX estimates it.`,
  "a dimension that is never written": `
model([updateV, light]);
//              ~~~~~ Never_written_req: light requires "x", which no node estimates. Add a node that estimates it.`,
  "a dimension that is estimated twice": `
const again = node({ name: "again", requires: [], estimates: [on, v], logic: () => ({ on: true, v: 1 }) });
model([updateV, again]);
//              ~~~~~ Overwriting_sd_estimate: again estimates "v", which updateV already estimates.`,
  "two nodes with one name": `
model([updateV, node({ name: "updateV", requires: [], estimates: [], logic() {} })]);
//              ~~~~ Duplicate_node: two nodes are named updateV. Rename or remove one.`,
  "one name with two types": `${reader('sd("v", String).past(1, Op)')}
model([updateV, r]);
//              ~ Conflicting_sd_type: r requires "v" as another type than updateV estimates.`,
  "a writer may be more precise than its reader, but not less": `
const wide = sd("m", String), narrow = sd("m", typed<"a" | "b">()), loose = sd("m", typed<any>());
const writeWide = node({ name: "w", requires: [], estimates: [wide], logic: () => ({ m: "c" }) });
const writeNarrow = node({ name: "w", requires: [], estimates: [narrow], logic: () => ({ m: "a" }) });
const writeLoose = node({ name: "w", requires: [], estimates: [loose], logic: () => ({ m: 1 }) });
const readWide = node({ name: "readWide", requires: [wide], estimates: [], logic() {} });
const readNarrow = node({ name: "readNarrow", requires: [narrow], estimates: [], logic() {} });
model([writeNarrow, readWide, readNarrow]);
model([writeLoose, readWide, readNarrow]);
model([writeWide, readWide, readNarrow]);
//                          ~~~~~~~~~~ Conflicting_sd_type: readNarrow requires "m"`,
  "a cycle lists just its members": `
const back = node({ name: "back", requires: [x], estimates: [v], logic: ({ x }) => ({ v: x }) });
model([back, light, updateX]);
//     ~~~~ Premature_sd_req: back requires "x" in a cycle that no order can mend (back, updateX). Read a past value`,
  "a node that needs itself": `
const self = node({ name: "self", requires: [v], estimates: [v], logic: ({ v }) => ({ v }) });
model([self]);
//     ~~~~ in a cycle that no order can mend (self).`,
  "a long cycle": chain(23, "d22") + listed(names(23), 0, "(n0, n1, n2, n3, n4, n5, n6, n7, ...)"),
  "a swap, within and across tens":
    chain(23) +
    EDGES.map((at) =>
      listed(names(23).toSpliced(at, 2, `n${at + 1}`, `n${at}`), at, `Premature_sd_req: n${at + 1} requires "d${at}"`),
    ).join(""),
  "a repeat, within and across tens":
    chain(23) + EDGES.map((at) => listed(names(23).toSpliced(at + 1, 0, "n0"), at + 1, "Duplicate_node")).join(""),
  "lengths at the edge of a ten": chain(21) + [9, 10, 11, 20, 21].map((n) => `model([${names(n)}]);`).join(""),

  "past(0) needs this tick": needsNow("v.past(0, V(0))"),
  "Last needs this tick": needsNow("v.past(3, Last)"),
  "state needs this tick": needsNow("state([v])"),
  "statePast(0) needs this tick": needsNow("statePast([v], 0)"),
  "a read both now and past needs this tick": needsNow('v.past(1, V(0)).as("before"), v'),
  "a renamed read needs this tick": needsNow('v.as("a").as("b")'),
  "a nested, mapped lang needs this tick": needsNow(
    'lang({ requires: [lang({ requires: [v], logic: ({ v }) => v }).as("inner")], logic: ({ inner }) => inner }).map(String).as("outer")',
  ),
  "spread requirements need this tick": needsNow("...([v, clock] as const), random"),
  "V needs only a writer": needsOnlyWriter("v.past(1, V(0))"),
  "SafeLast needs only a writer": needsOnlyWriter("v.past(2, SafeLast(0))"),
  "Op needs only a writer": needsOnlyWriter("v.past(2, Op)"),
  "Unsafe needs only a writer": needsOnlyWriter("v.past(2, Unsafe)"),
  "history needs only a writer": needsOnlyWriter("v.history(0)"),
  "statePast needs only a writer": needsOnlyWriter("statePast([v], 1)"),
  "a depth of plain number needs only a writer": needsOnlyWriter("v.past(0 as number, V(0))"),
  "built-ins need nothing": `${reader("random, clock, fullRsh()")} model([r]);`,

  "spread tuples of nodes": `
const motion = [updateV, updateX] as const;
model([...motion, light]);
model(motion);
model([light, ...motion]);
//     ~~~~~ Premature_sd_req: light requires "x" before updateX`,
  "a generic factory": `
const copy = <N extends string, I extends string, O extends string>(name: N, from: Sd<I, number>, to: Sd<O, number>) =>
  node({ name, requires: [from.as("from")], estimates: [to.as("to")], logic: ({ from }) => ({ to: from }) });
const a = copy("a", v, sd("w", Number));
model([updateV, a]);
model([a, updateV]);
//     ~ Premature_sd_req: a requires "v" before updateV`,
  "a generic factory with computed keys": `
function sum<N extends string, I extends string, O extends string>(name: N, from: Sd<I, number>, to: Sd<O, number>, n: number) {
  return node({
    name,
    requires: [from.as("step"), to.past(n, V(0)).as("total")],
    estimates: [to],
    logic: ({ step, total }) => ({ [to.name]: step + total }) as Record<O, number>,
  });
}
const a = sum("a", v, x, 1);
model([updateV, a]);
model([a, updateV]);
//     ~ Premature_sd_req: a requires "v" before updateV`,
  "a factory that is generic in the value": `
const hold = <T, I extends string, O extends string>(from: Sd<I, T>, to: Sd<O, T>, first: T) =>
  node({ name: \`hold \${to.name}\`, requires: [from.past(1, V(first)).as("from")], estimates: [to.as("to")], logic: ({ from }) => ({ to: from }) });
const a = hold(v, x, 0);
model([a, updateV]);
model([a]);
//     ~ Never_written_req: hold x requires "v"`,
  "awkward names": `
const a = sd("constructor", Number), b = sd("toString", Number), c = sd("0", Number), d = sd("arm/el bow", Number);
const w = node({ name: "length", requires: [], estimates: [a, b, c, d], logic: () => ({ constructor: 1, toString: 2, 0: 3, "arm/el bow": 4 }) });
const r = node({ name: "valueOf", requires: [a, b, c, d], estimates: [], logic: ({ constructor, toString }) => void (constructor + toString) });
const s = node({ name: "s", requires: [sd("valueOf", Number).past(1, Op)], estimates: [], logic() {} });
model([w, r]);
model([r, w]);
//     ~ Premature_sd_req: valueOf requires
model([w, s]);
//        ~ Never_written_req: s requires "valueOf"`,

  "a plain array": `
const nodes = [updateV, updateX];
dynamicModel(nodes);
model(nodes);
//    ~~~~~ Unchecked_nodes: the types cannot see this list's order. Write the list in place or add \`as const\`, or use dynamicModel.`,
  "a spread array": `
declare const more: (typeof light)[];
model([updateV, ...more]);
//    ~ Unchecked_nodes`,
  "a choice of lists": `
declare const either: [typeof updateV, typeof updateX] | [typeof updateX, typeof updateV];
model(either);
//    ~~~~~~ Unchecked_nodes`,
  "any, as the list or in it": `
declare const anything: any;
   model(anything);
// ~~~~~ Unchecked_nodes
model([updateV, anything]);
//    ~ Unchecked_nodes`,
  "a choice of nodes": `
model([updateV, Math.random() < 0.5 ? updateX : light]);
//              ~ Unchecked_nodes: the types cannot see which node this is`,
  "widened names": `
declare const name: string, pattern: \`d\${number}\`, either: "a" | "b", erased: AnyNode, unknownSd: AnySd, anything: any;
model([updateV, erased]);
//              ~~~~~~ Unchecked_nodes
model([updateV, node({ name, requires: [], estimates: [], logic() {} })]);
//              ~~~~ Unchecked_nodes
model([updateV, node({ name: "n", requires: [], estimates: [sd(pattern, Number).as("k")], logic: () => ({ k: 1 }) })]);
//              ~~~~ Unchecked_nodes
model([updateV, node({ name: "n", requires: [], estimates: [sd(either, Number).as("k"), on], logic: () => ({ k: 1, on: true }) })]);
//              ~~~~ Unchecked_nodes
model([updateV, node({ name: "n", requires: [unknownSd], estimates: [], logic() {} })]);
//              ~~~~ Unchecked_nodes
model([updateV, node({ name: "n", requires: [sd(name, Number).past(1, Op)], estimates: [], logic() {} })]);
//              ~~~~ Unchecked_nodes
model([updateV, node({ name: "n", requires: [anything], estimates: [], logic() {} })]);
//              ~~~~ Unchecked_nodes`,
  "a list in a generic function": `
const named = <N extends string>(name: N) => {
  const n = node({ name, requires: [], estimates: [], logic() {} });
  model([updateV, n]);
  //    ~ Unchecked_nodes: the types cannot check names that are type parameters.
};
const wrap = <L extends AnyNode[]>(nodes: L) => model(nodes);
//                                              ~~~~~ Unchecked_nodes`,
  "a model written where a type is expected": `
declare function use<L extends readonly AnyNode[]>(robot: SeqModel<L>): L;
use(model([updateV, updateX]));
const erased: SeqModel = model([updateV, updateX]);
use(model([updateX, updateV]));
//         ~~~~~~~ Premature_sd_req`,
  "a factory that is generic in the dimension": `
const one = <S extends Sd<string, number>>(s: S) =>
  node({ name: "one", requires: [], estimates: [s], logic: () => ({ [s.name]: 1 }) as Record<S["name"], number> });
model([one(v), updateX]);`,
  "estimates of unknown length": `
const some: (typeof x)[] = [];
model([node({ name: "n", requires: [], estimates: some, logic: () => ({ x: 1 }) })]);
//     ~~~~ Unchecked_nodes`,
  "until is checked against the model": `
const far = lang({ requires: [x], logic: ({ x }) => x > 1 });
model([updateV, updateX]).run({ until: far });
dynamicModel([updateV]).run({ until: far });
model([updateV]).run({ until: far });
//                     ~~~~~ Never_written_req: until requires "x"
model([updateV]).start().run({ until: on });
//                             ~~~~~ Never_written_req: until requires "on"`,
};
