// Runs generated models, and notes all that can be seen of each tick.
import { ABSENT, declarationOf, encodeValue, engineOf, paramsOf, savedForm } from "@sd-logic/core/internal";
import { vi } from "vitest";
import { hashOf } from "./generator/values.js";

export const TICKS = 48;

if (process.env.LAWS_SEEDS) vi.setConfig({ testTimeout: 0 });

/** The seeds of a law: its first `count`, or those that `LAWS_SEEDS=FROM..TO` names. */
export function seeds(count) {
  const [from, to] = process.env.LAWS_SEEDS?.split("..").map(Number) ?? [1, count];
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

/** Checks `law` on each seed's model. For each way in which it breaks, it shows the smallest model. */
export async function holds(count, make, law) {
  const broken = [];
  for (const seed of seeds(count)) {
    let text = "";
    try {
      const example = make(seed);
      text = example.text;
      await law(example);
    } catch (error) {
      broken.push({ seed, text, error });
    }
  }
  if (broken.length === 0) return;
  const wayOf = ({ error }) => error.message.replace(/\S*[\d/"]\S*/g, "").slice(0, 40);
  const sorted = broken.toSorted((a, b) => a.text.length - b.text.length);
  const least = sorted.filter((it, i) => sorted.findIndex((other) => wayOf(other) === wayOf(it)) === i);
  const told = least.map(({ seed, text, error }) => `Seed ${seed}: ${error.message}${text}`);
  throw new Error([`${broken.length} models break the law.`, ...told].join("\n\n"), { cause: sorted[0].error });
}

export const textOf = (sd, value) => JSON.stringify(encodeValue(savedForm(sd, value, 0), sd.name, 0));

/** By name, the values of a machine's last tick as text. A member's go by names such as `fleet[a]/pose`. */
export function rowOf(machine) {
  const engine = engineOf(machine);
  const { columns, steps } = engine.plan;
  const lastOf = (name) => engine.valueAt(columns.get(name), engine.tick - 1);
  const row = {};
  for (const [name, { sd, writers }] of columns) {
    const [value, { each }] = [lastOf(name), declarationOf(sd)];
    if (value === ABSENT || declarationOf(each ?? sd).internal) continue;
    if (!each) row[name] = textOf(sd, value);
    for (const [place, key] of each ? lastOf(steps[writers[0]].members.roster).keys.entries() : [])
      if (place in value) row[name.replace("[]", `[${key}]`)] = textOf(each, value[place]);
  }
  return row;
}

/** Now and then, a parameter gets a new value. */
function tune(machine, tick) {
  const [name, value] =
    [
      ["gain", tick / 16],
      ["waitMs", 10 * (tick % 5)],
      ["tries", 1 + (tick % 3)],
    ][hashOf(tick) % 24] ?? [];
  const param = paramsOf(engineOf(machine).plan).get(name);
  if (param) machine.set(param, value);
}

/** Runs a machine flat out until it has finished `to` ticks, and gives their rows. A failed tick is tried again. */
export async function rowsOf({ world }, machine, { to = TICKS, tuned = true, onTick = () => {}, ...options } = {}) {
  const engine = engineOf(machine);
  const rows = [];
  function prepare() {
    if (machine.ticks === to) return;
    world.arrive(machine.ticks);
    if (tuned) tune(machine, machine.ticks);
  }
  const observer = {
    ticked() {
      rows.push(rowOf(machine));
      onTick(machine);
      prepare();
    },
    failed() {},
  };
  engine.observers = [...engine.observers, observer];
  prepare();
  while (machine.ticks < to)
    await machine.run({ ticks: to - machine.ticks, minMs: 0, ...options }).catch((error) => {
      if (error.node !== "actuator") throw error;
    });
  engine.observers = engine.observers.filter((it) => it !== observer);
  return rows;
}

/** Throws at the first value that differs. `from` is the tick of the first row. */
export function expectRows(actual, expected, what, from = 0) {
  if (actual.length !== expected.length) throw new Error(`${what}: ${actual.length} ticks, not ${expected.length}`);
  for (const [i, row] of expected.entries())
    for (const name of Object.keys({ ...row, ...actual[i] }))
      if (actual[i][name] !== row[name])
        throw new Error(`${what}: ${name} on tick ${from + i} is ${actual[i][name]}, not ${row[name]}`);
}
