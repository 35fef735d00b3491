import { declarationOf } from "../dimension/sd.js";
import { demand } from "../errors/arguments.js";
import { engineOf, type Machine } from "../machine/machine.js";
import { paramsOf } from "../machine/params.js";
import type { Column, Plan } from "../machine/plan.js";
import { encodeValue, type Json } from "./encode.js";
import { Numbering } from "./identity.js";
import { savedKind, savePast } from "./past.js";

export const FORMAT = "sd-logic snapshot";
export const VERSION = 1;

/** A machine's whole state as plain data, which `JSON.stringify` and `structuredClone` keep exact. */
export interface Snapshot {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly seed: number;
  /** How many ticks had finished. */
  readonly ticks: number;
  readonly periodMs: number;
  readonly dimensions: readonly SavedDimension[];
  /** Each parameter's value for the next tick, encoded. Absent if the model has none. */
  readonly params?: { readonly [name: string]: Json };
}

export interface SavedDimension {
  readonly name: string;
  readonly kind: string;
  /** The full names of the nodes that estimate it. */
  readonly nodes: readonly string[];
  /** The values that were kept, encoded, oldest first. */
  readonly values: readonly Json[];
  /** The numbers of each value's objects. Absent unless some object appears twice in the snapshot. */
  readonly objects?: readonly (readonly number[])[] | undefined;
  /** Set if the dimension's schema has changed some value on its way in. */
  readonly converted?: boolean | undefined;
}

export function writersOf({ steps }: Plan, { writers }: Column): string[] {
  const names = writers.flatMap((index) => (steps[index]?.role === "hold" ? [] : (steps[index]?.name ?? [])));
  return [...new Set(names)].sort();
}

export function demandMachine(machine: unknown, what: string): void {
  demand(machine && engineOf(machine as Machine), what, "a machine, such as model.start() gives", machine);
}

/** Saves a machine as it was after its last finished tick. A value that cannot be saved is `Invalid_value`. */
export function snapshot(machine: Machine): Snapshot {
  demandMachine(machine, "the argument of snapshot");
  const engine = engineOf(machine);
  const params = Array.from(paramsOf(engine.plan), ([name, sd]) => {
    const value = engine.params.get(name) ?? declarationOf(sd).param?.value;
    return [name, encodeValue(value, name, engine.tick)] as const;
  });
  const numbering = new Numbering();
  const dimensions = Array.from(engine.plan.columns, ([name, column]) => ({
    name,
    kind: savedKind(column),
    nodes: writersOf(engine.plan, column),
    ...savePast(engine, column, numbering),
  }));
  return {
    format: FORMAT,
    version: VERSION,
    // JSON has no -0, and a model cannot tell these from 0.
    seed: engine.seed || 0,
    ticks: engine.tick,
    periodMs: engine.settings.periodMs || 0,
    dimensions: numbering.repeats ? dimensions : dimensions.map(({ objects: _, ...rest }) => rest),
    ...(params.length > 0 && { params: Object.fromEntries(params) }),
  };
}
