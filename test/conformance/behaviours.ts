// Builds the behaviours of behaviour.jsonl and outcomes.jsonl, and others written in their form.
import { readFileSync } from "node:fs";
import {
  clock,
  dynamicModel,
  elapsed,
  firstOf,
  forEach,
  input,
  node,
  parallel,
  retry,
  sd,
  sequence,
  states,
  typed,
  V,
} from "sd-logic";

const casesIn = (file) =>
  readFileSync(new URL(file, import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export const behaviours = casesIn("behaviour.jsonl");
export const outcomes = casesIn("outcomes.jsonl");

export const motors = { power: sd("power", Number), claw: sd("claw", Number) };
const signal = (name) => name && sd(name, Boolean);

const items = sd("items", typed());

/** What every `forEach` goes over. */
const itemsInput = input({
  name: "list",
  requires: [clock],
  estimates: [items],
  read: ({ clock: { tick } }) => ({ items: Array.from({ length: (tick + 2) % 4 }, (_, i) => ((tick + i) % 9) + 1) }),
});

function act({ id, drives, item }) {
  const counter = sd(`counter${id}`, Number);
  return node({
    name: `act${id}`,
    requires: [counter.past(1, V(0)).as("count"), elapsed, ...(item ? [sd(item, Number).as("item")] : [])],
    estimates: [counter.as("count"), motors[drives].as("drive")],
    logic: ({ count, elapsed, item = 0 }) => ({
      count: count + 1,
      drive: item * 10_000_000 + id * 10_000 + (count + 1) * 100 + elapsed.ticks,
    }),
  });
}

const exitsOf = (exits = []) => exits.map((exit) => ({ ...exit, when: signal(exit.when) }));

/** `wrap` may replace each node that a state, a step or a parallel runs. */
export function build({ kind, ...spec }, otherwise, wrap = (made) => made) {
  const inner = (run) => run && wrap(build(run, undefined, wrap));
  if (kind === "act") return act(spec);
  if (kind === "parallel") return parallel({ ...spec, otherwise, nodes: spec.nodes.map(inner) });
  if (kind === "retry") return retry({ ...spec, otherwise, run: inner(spec.run) });
  if (kind === "forEach")
    return forEach({ ...spec, otherwise, of: items, item: sd(spec.item, Number), run: inner(spec.run) });
  if (kind !== "states") {
    const steps = spec.steps.map((step) => ({
      ...step,
      run: inner(step.run),
      until: signal(step.until),
      failWhen: signal(step.failWhen),
    }));
    return { sequence, firstOf }[kind]({ ...spec, otherwise, steps });
  }
  const entries = Object.entries(spec.states).map(([name, state]) => [
    name,
    { ...state, run: inner(state.run), exits: exitsOf(state.exits) },
  ]);
  const output = sd(`${spec.name}/state`, typed());
  return states({ ...spec, otherwise, output, exits: exitsOf(spec.exits), states: Object.fromEntries(entries) });
}

/** An input that gives the signals `names` as `script` lists them for each tick. */
export const signalsFrom = (script, names = ["a", "b", "c"]) =>
  input({
    name: "signals",
    requires: [clock],
    estimates: names.map(signal),
    read: ({ clock }) => Object.fromEntries(names.map((name) => [name, script[clock.tick].includes(name)])),
  });

export function modelOf({ behaviour, signals, names, wrap }, options = {}) {
  const mission = build(behaviour, { power: 0, claw: 0 }, wrap);
  const inputs = [signalsFrom(signals, names), ...(mission.dependencies().has(items.name) ? [itemsInput] : [])];
  return dynamicModel([...inputs, mission], { periodMs: 10, ...options });
}

/** The motors' values on each tick, until the machine has run `ticks`. `pass` may hand the run to another machine. */
export function traceOf(first, ticks, pass = (machine) => machine) {
  const trace = { power: [], claw: [] };
  for (let machine = pass(first); machine.ticks < ticks; machine = pass(machine)) {
    machine.tick();
    for (const name of Object.keys(trace)) trace[name].push(machine.get(motors[name]));
  }
  return trace;
}
