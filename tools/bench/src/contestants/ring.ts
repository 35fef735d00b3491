// A ring of states, each of which adds 1 to a total and gives way to the next after `stay` ticks.
import type { Contestant } from "../race.js";
import { indexes } from "../workload.js";
import { modelContestant } from "./library.js";

export function ring(count: number, stay: number): Contestant {
  const state = (i: number): string => `s${i}: {
  run: node({ name: "add", requires: [total.past(1, V(0))], estimates: [total], logic: ({ total }) => ({ total: total + 1 }) }),
  exits: [{ afterMs: ${stay}, to: "s${(i + 1) % count}" }],
}`;
  const source = `import { model, node, sd, states, V } from "sd-logic";
const total = sd("total", Number);
const ring = states({ name: "ring", output: sd("at", String), initial: "s0", states: { ${indexes(count).map(state)} } });
export default model([ring], { periodMs: 1 });`;
  return modelContestant(`${count} states`, source, ["total"], {});
}

export function xstateRing(count: number, stay: number): Contestant {
  const state = (i: number): string => `s${i}: { on: { tick: [
  {
    guard: ({ context }) => context.age >= ${stay},
    target: "s${(i + 1) % count}",
    actions: assign(({ context }) => ({ total: context.total + 1, age: 1 })),
  },
  { actions: assign(({ context }) => ({ total: context.total + 1, age: context.age + 1 })) },
] } }`;
  return {
    name: `XState, ${count} states`,
    source: `import { assign, createActor, createMachine } from "xstate";
const machine = createMachine({ context: { total: 0, age: 0 }, initial: "s0", states: { ${indexes(count).map(state)} } });
const actor = createActor(machine).start();
const event = { type: "tick" };
export default {
  run(ticks) { for (let i = 0; i < ticks; i++) actor.send(event); },
  values: () => [actor.getSnapshot().context.total],
};`,
  };
}
