// The chain in XState: one actor, whose context holds the dimensions, and one event a tick.
import type { Contestant } from "../race.js";
import { type Chain, formula, indexes } from "../workload.js";

const actor = (name: string, { nodes }: Chain, actions: string): Contestant => ({
  name,
  source: `import { assign, createActor, createMachine } from "xstate";
const machine = createMachine({
  context: { ${indexes(nodes).map((i) => `d${i}: 0`)} },
  on: { tick: { actions: [${actions}] } },
});
const actor = createActor(machine).start();
const event = { type: "tick" };
export default {
  run(ticks) { for (let i = 0; i < ticks; i++) actor.send(event); },
  values: () => Object.values(actor.getSnapshot().context),
};`,
});

/** Each node is an action of its own, as it is a node of its own in a model. */
export function xstateActions(chain: Chain): Contestant {
  const action = (i: number): string =>
    `assign({ d${i}: ({ context }) => ${formula(chain, i, (j) => `context.d${j}`)} })`;
  return actor("XState, an action for each node", chain, indexes(chain.nodes).map(action).join(",\n"));
}

/** XState at its quickest: it knows nothing of nodes, and the whole tick is written by hand in one action. */
export function xstateOneAction(chain: Chain): Contestant {
  const all = indexes(chain.nodes);
  const statement = (i: number): string =>
    `const d${i} = ${formula(chain, i, (j) => (j === i ? `context.d${j}` : `d${j}`))};\n`;
  const action = `assign(({ context }) => {\n${all.map(statement).join("")}return { ${all.map((i) => `d${i}`)} };\n})`;
  return actor("XState, all nodes by hand in one action", chain, action);
}
