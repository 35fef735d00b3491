// Builds the behaviours of behaviour.jsonl, and others written in its form.
import { readFileSync } from "node:fs";
import { clock, dynamicModel, elapsed, input, node, parallel, sd, sequence, states, typed, V } from "sd-logic";

export const behaviours = readFileSync(new URL("behaviour.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

export const motors = { power: sd("power", Number), claw: sd("claw", Number) };
const signals = { a: sd("a", Boolean), b: sd("b", Boolean), c: sd("c", Boolean) };

function act({ id, drives }) {
  const counter = sd(`counter${id}`, Number);
  return node({
    name: `act${id}`,
    requires: [counter.past(1, V(0)).as("count"), elapsed],
    estimates: [counter.as("count"), motors[drives].as("drive")],
    logic: ({ count, elapsed }) => ({ count: count + 1, drive: id * 10000 + (count + 1) * 100 + elapsed.ticks }),
  });
}

const exitsOf = (exits = []) => exits.map((exit) => ({ ...exit, when: signals[exit.when] }));

/** `wrap` may replace each node that a state, a step or a parallel runs. */
export function build({ kind, ...spec }, otherwise, wrap = (made) => made) {
  const inner = (run) => run && wrap(build(run, undefined, wrap));
  if (kind === "act") return act(spec);
  if (kind === "parallel") return parallel({ ...spec, otherwise, nodes: spec.nodes.map(inner) });
  if (kind === "sequence") {
    const steps = spec.steps.map((step) => ({ ...step, run: inner(step.run), until: signals[step.until] }));
    return sequence({ ...spec, otherwise, steps });
  }
  const entries = Object.entries(spec.states).map(([name, state]) => [
    name,
    { ...state, run: inner(state.run), exits: exitsOf(state.exits) },
  ]);
  const output = sd(`${spec.name}/state`, typed());
  return states({ ...spec, otherwise, output, exits: exitsOf(spec.exits), states: Object.fromEntries(entries) });
}

/** An input that gives `a`, `b` and `c` as `script` lists them for each tick. */
export const signalsFrom = (script) =>
  input({
    name: "signals",
    requires: [clock],
    estimates: Object.values(signals),
    read: ({ clock }) =>
      Object.fromEntries(Object.keys(signals).map((name) => [name, script[clock.tick].includes(name)])),
  });

export const modelOf = ({ behaviour, signals: script }, options = {}) =>
  dynamicModel([signalsFrom(script), build(behaviour, { power: 0, claw: 0 })], { periodMs: 10, ...options });

/** The motors' values on each tick, until the machine has run `ticks`. `pass` may hand the run to another machine. */
export function traceOf(first, ticks, pass = (machine) => machine) {
  const trace = { power: [], claw: [] };
  for (let machine = pass(first); machine.ticks < ticks; machine = pass(machine)) {
    machine.tick();
    for (const name of Object.keys(trace)) trace[name].push(machine.get(motors[name]));
  }
  return trace;
}
