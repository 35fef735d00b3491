import { declarationOf } from "../dimension/sd.js";
import { demand, describe, isObject } from "../errors/arguments.js";
import { reasonOf } from "../errors/reason.js";
import { type ErrorDetails, SdError } from "../errors/sd-error.js";
import { engineOf, type Machine } from "../machine/machine.js";
import { isModel, planOfModel, type SeqModel } from "../machine/model.js";
import { setParams } from "../machine/params.js";
import type { Column, Plan } from "../machine/plan.js";
import type { AnyNode } from "../node/node.js";
import { decodeValue } from "./decode.js";
import { Sharing } from "./identity.js";
import { keptOf, loadPast, savedKind } from "./past.js";
import { FORMAT, type SavedDimension, type Snapshot, VERSION, writersOf } from "./snapshot.js";

function refuse(reason: string, details?: ErrorDetails): never {
  throw new SdError(`Invalid_snapshot: ${reason}${reason.endsWith("?") ? "" : "."}`, details);
}

const isText = (value: unknown): boolean => typeof value === "string";

const isSavedDimension = (data: unknown): boolean =>
  isObject(data) &&
  isText(data.name) &&
  isText(data.kind) &&
  Array.isArray(data.values) &&
  (data.objects === undefined || (Array.isArray(data.objects) && data.objects.every(Array.isArray))) &&
  Array.isArray(data.nodes) &&
  data.nodes.every(isText);

function demandSnapshot(data: unknown): asserts data is Snapshot {
  if (isText(data)) refuse("this is text. Pass it through JSON.parse first");
  if (!isObject(data) || data.format !== FORMAT) refuse(`this is ${describe(data)}, but not one that snapshot() made`);
  if (typeof data.version === "number" && data.version > VERSION)
    refuse(`it has format version ${data.version}, and this sd-logic reads up to ${VERSION}. Upgrade sd-logic`);
  const sound = {
    version: data.version === VERSION,
    seed: Number.isFinite(data.seed),
    ticks: Number.isSafeInteger(data.ticks) && (data.ticks as number) >= 0,
    periodMs: Number.isFinite(data.periodMs),
    dimensions: Array.isArray(data.dimensions) && [...data.dimensions].every(isSavedDimension),
  };
  for (const [field, ok] of Object.entries(sound)) if (!ok) refuse(`its ${field} field is missing or damaged`);
}

/** Why a saved dimension cannot be a column's past, if it cannot. */
function misfit(plan: Plan, column: Column, saved: SavedDimension, ticks: number): string | undefined {
  const [kind, nodes, kept] = [savedKind(column), writersOf(plan, column).join(", "), keptOf(column, ticks)];
  if (saved.kind !== kind) return `is saved as the kind "${saved.kind}", but the model's is "${kind}"`;
  // A node's name picks its random numbers.
  if (saved.nodes.join(", ") !== nodes) return `was estimated by ${saved.nodes.join(", ")}, but is now by ${nodes}`;
  if (saved.values.length > ticks) return `has more values than the ${ticks} ticks that had run`;
  if (saved.values.length < kept)
    return `has ${saved.values.length} of the ${kept} ticks of history that the model keeps. Save it from a model that keeps as much`;
  return undefined;
}

/** A new machine of `model` that carries on exactly where the snapshot's stopped. A misfit is `Invalid_snapshot`. */
export function restore<L extends readonly AnyNode[]>(model: SeqModel<L>, data: unknown): Machine<L> {
  demand(isModel(model), "the first argument of restore", "a model", model);
  demandSnapshot(data);
  const plan = planOfModel(model);
  if (data.periodMs !== model.periodMs)
    refuse(`its period is ${data.periodMs} ms, but the model's is ${model.periodMs} ms`);
  const saved = new Map(data.dimensions.map((dimension) => [dimension.name, dimension]));
  if (saved.size < data.dimensions.length) refuse("it holds a dimension twice");
  const machine = model.start({ seed: data.seed });
  const engine = engineOf(machine);
  engine.tick = data.ticks;
  try {
    const given = Object.entries(data.params ?? {});
    setParams(engine, Object.fromEntries(given.map(([name, value]) => [name, decodeValue(value)])));
  } catch (cause) {
    refuse(`its parameters do not fit: ${reasonOf(cause).replace(/^Invalid_argument: |\.$/g, "")}`, { cause });
  }
  const sharing = new Sharing();
  for (const [sd, column] of plan.columns) {
    const { param } = declarationOf(column.sd);
    if (param && !saved.has(sd)) {
      // A constant has become a parameter since.
      for (let ago = keptOf(column, data.ticks); ago > 0; ago--)
        engine.store.set(column, data.ticks - ago, param.value);
      continue;
    }
    const dimension = saved.get(sd) ?? refuse(`it lacks "${sd}", which the model estimates`, { sd });
    const reason = misfit(plan, column, dimension, data.ticks);
    if (reason) refuse(`"${sd}" ${reason}`, { sd });
    try {
      loadPast(engine, column, dimension, sharing);
    } catch (cause) {
      refuse(`it holds a bad "${sd}" (${reasonOf(cause)})`, { sd, cause });
    }
  }
  for (const sd of saved.keys())
    if (!plan.columns.has(sd)) refuse(`it holds "${sd}", which the model does not estimate`, { sd });
  return machine;
}
