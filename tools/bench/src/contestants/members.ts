// Many members of one kind. Each runs the short chain, whose first node adds its member's own bias.
import type { Contestant } from "../race.js";
import { formula, indexes } from "../workload.js";
import { modelContestant } from "./library.js";

const CHAIN = { nodes: 10, short: true };
const NODES = indexes(CHAIN.nodes);
const LAST = CHAIN.nodes - 1;

const biased = (i: number, bias: string, read?: (j: number) => string): string =>
  formula(CHAIN, i, read) + (i === 0 ? ` + ${bias}` : "");

const runner = (values: string): string =>
  `export default { run(ticks) { for (let i = 0; i < ticks; i++) tick(); }, values: () => [${values}] };`;

/** One loop over the members, with a typed array for each dimension. */
export const membersByHand = (count: number): Contestant => ({
  name: "By hand, over typed arrays",
  source: `const bias = Float64Array.from({ length: ${count} }, (_, id) => id / 8);
${NODES.map((i) => `const d${i} = new Float64Array(${count});`).join("\n")}
function tick() {
  for (let m = 0; m < ${count}; m++) {
    ${NODES.map((i) => `d${i}[m] = ${biased(i, "bias[m]", (j) => `d${j}[m]`)};`).join("\n")}
  }
}
${runner(`[...d${LAST}]`)}`,
});

/** A component for each dimension, and a system for each node. */
export function bitEcs(count: number): Contestant {
  const system = (i: number): string => `function system${i}(world) {
  for (const e of query(world, [D${i}, ${i === 0 ? "Bias" : `D${i - 1}`}]))
    D${i}.value[e] = ${biased(i, "Bias.value[e]", (j) => `D${j}.value[e]`)};
}`;
  const components = ["Bias", ...NODES.map((i) => `D${i}`)];
  return {
    name: "bitECS, a system for each node",
    source: `import { addComponent, addEntity, createWorld, query } from "bitecs";
const world = createWorld();
${components.map((name) => `const ${name} = { value: new Float64Array(${count + 1}) };`).join("\n")}
const entities = Array.from({ length: ${count} }, (_, id) => {
  const e = addEntity(world);
  for (const component of [${components}]) addComponent(world, e, component);
  Bias.value[e] = id / 8;
  return e;
});
${NODES.map(system).join("\n")}
function tick() { ${NODES.map((i) => `system${i}(world);`).join(" ")} }
${runner(`entities.map((e) => D${LAST}.value[e])`)}`,
  };
}

const PRELUDE = `import { clock, instances, model, node, sd, states, subsystem, typed, V } from "sd-logic";
const [items, item, results] = ["items", "item", "results"].map((name) => sd(name, typed()));
const make = (id) => ({ id, bias: id / 8 });`;

/** The list of `count` members. On each tick, the `turnover` oldest leave and as many join. */
const listing = (count: number, turnover: number): string => `node({
  name: "list",
  requires: [items.past(1, V(Array.from({ length: ${count} }, (_, id) => make(id)))), clock],
  estimates: [items],
  logic: ({ items, clock }) => ({ items: ${
    turnover === 0
      ? "items"
      : `[...items.slice(${turnover}), ...Array.from({ length: ${turnover} }, (_, i) => make(${count} + clock.tick * ${turnover} + i))]`
  } }),
})`;

const fleetOf = (collect: string): string =>
  `instances({ name: "fleet", of: items, key: "id", item, run: body, collect: ${collect}, output: results })`;

export interface Crowd {
  readonly count: number;
  readonly turnover?: number;
  readonly safety?: "safe" | "unsafe";
}

/** A module whose default export is the model. */
export function crowdSource({ count, turnover = 0, safety = "safe" }: Crowd): string {
  const nodeOf = (i: number): string => {
    const other = i === 0 ? "item" : `d${i - 1}`;
    return `node({
  name: "n${i}",
  requires: [d${i}.past(1, V(0)), ${other}],
  estimates: [d${i}],
  logic: ({ d${i}, ${other} }) => ({ d${i}: ${biased(i, "item.bias")} }),
})`;
  };
  return `${PRELUDE}
${NODES.map((i) => `const d${i} = sd("d${i}", Number);`).join("\n")}
const body = subsystem({ name: "body", nodes: [${NODES.map(nodeOf)}] });
export default model([${listing(count, turnover)}, ${fleetOf(`d${LAST}`)}], { safety: "${safety}" });`;
}

export const crowd = (name: string, options: Crowd): Contestant =>
  modelContestant(name, crowdSource(options), ["results"], {});

/** A body with states and a PID: it drives to its goal, rests, and begins again. */
const ROBOT = `import { pid } from "sd-logic/estimators";
${PRELUDE}
const [goal, at, push] = ["goal", "at", "push"].map((name) => sd(name, Number));
const body = subsystem({ name: "robot", nodes: [
  node({ name: "aim", requires: [item], estimates: [goal], logic: ({ item }) => ({ goal: 1 + item.bias }) }),
  node({
    name: "move",
    requires: [at.past(1, V(0)), push.past(1, V(0))],
    estimates: [at],
    logic: ({ at, push }) => ({ at: 0.99 * at + 0.01 * push }),
  }),
  states({
    name: "mission",
    output: sd("phase", String),
    initial: "drive",
    otherwise: { push: 0 },
    states: {
      drive: { run: pid({ name: "pid", setpoint: goal, measured: at, output: push, kp: 2, ki: 1 }), exits: [{ afterMs: 800, to: "rest" }] },
      rest: { exits: [{ afterMs: 200, to: "drive" }] },
    },
  }),
] });`;

export const robotAlone: Contestant = modelContestant(
  "The body alone, as a model",
  `${ROBOT}
const first = make(0);
const give = node({ name: "give", requires: [], estimates: [item], logic: () => ({ item: first }) });
export default model([give, body], { periodMs: 10 });`,
  ["at"],
  {},
);

export function robots(count: number): Contestant {
  const source = `${ROBOT}\nexport default model([${listing(count, 0)}, ${fleetOf("at")}], { periodMs: 10 });`;
  const { name, source: all } = modelContestant("A member", source, ["results"], {});
  return { name, source: all.replace("machine.get(sd)", "machine.get(sd)[0]") };
}
