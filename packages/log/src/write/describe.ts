// Describes a machine as the header of a log.
import {
  type Column,
  declarationOf,
  type Engine,
  encodeValue,
  Numbering,
  type Plan,
  type SavedPast,
  savedKind,
  savePast,
} from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { engineName } from "../format/engine-name.js";
import type { LoggedDimension, LogHeader } from "../format/header.js";
import { BranchFlags } from "./branch-flags.js";
import { nodesOf } from "./nodes.js";
import { TaskStarts } from "./task-starts.js";

function paramOf({ sd }: Column): LoggedDimension["param"] {
  const { param } = declarationOf(sd);
  const range = param?.range?.map((end) => (Number.isFinite(end) ? end : null));
  return param && { default: encodeValue(param.value, sd.name, 0), range, integer: param.integer || undefined };
}

/** Set if the column has a row for each member of an `instances`. */
export function rowsIn({ steps }: Plan, { sd, writers }: Column): LoggedDimension["member"] {
  const { each } = declarationOf(sd);
  const of = steps[writers[0] as number]?.name as string;
  return each && { of, kind: savedKind({ sd: each }), unit: each.unit, internal: declarationOf(each).internal && true };
}

/** A replay computes an omitted dimension again, and needs its past for that, if that can be saved at all. */
function omittedPast(column: Column, save: () => SavedPast): SavedPast {
  try {
    if (column.depth > 0) return save();
  } catch (error) {
    if (!(error instanceof SdError)) throw error;
  }
  return { values: [] };
}

export const isUnlogged = ({ sd }: Column): boolean => declarationOf(sd).internal === "unlogged";

/** The header of a log that begins with the engine's next tick, or with the one that it has just finished. */
export function headerOf(
  engine: Engine,
  omit: ReadonlySet<string>,
  numbering: Numbering = new Numbering(),
  firstTick: number = engine.tick,
): LogHeader {
  function dimensionOf([name, column]: [string, Column]): LoggedDimension {
    const omitted = omit.has(name) || isUnlogged(column);
    const save = (): SavedPast => savePast(engine, column, numbering, firstTick);
    const { values: past, objects, converted } = omitted ? omittedPast(column, save) : save();
    const internal = declarationOf(column.sd).internal && true;
    return {
      name,
      kind: savedKind(column),
      unit: column.sd.unit,
      omitted,
      past,
      objects,
      converted,
      internal,
      param: paramOf(column),
      member: rowsIn(engine.plan, column),
    };
  }
  return {
    seed: engine.seed,
    periodMs: engine.settings.periodMs,
    firstTick,
    recordedAt: new Date().toISOString(),
    engine: engineName(),
    nodes: nodesOf(engine.plan),
    dimensions: Array.from(engine.plan.columns, dimensionOf).concat(
      new BranchFlags(engine.plan).dimensions,
      new TaskStarts(engine, omit).dimensions,
    ),
  };
}
