import {
  type Column,
  declarationOf,
  type Engine,
  encodeValue,
  type Json,
  savedKind,
  savePast,
} from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import type { LoggedDimension, LogHeader } from "../format/header.js";
import { nodesOf } from "./nodes.js";
import { Turns } from "./turns.js";

function paramOf({ sd }: Column): LoggedDimension["param"] {
  const { param } = declarationOf(sd);
  const range = param?.range?.map((end) => (Number.isFinite(end) ? end : null));
  return param && { default: encodeValue(param.value, sd.name, 0), range };
}

/** A replay computes an omitted dimension again, and needs its past for that, if that can be saved at all. */
function omittedPast(engine: Engine, column: Column): Json[] {
  try {
    return column.depth > 0 ? savePast(engine, column) : [];
  } catch (error) {
    if (error instanceof SdError) return [];
    throw error;
  }
}

/** The header of a log that begins with the engine's next tick. */
export function headerOf(engine: Engine, omitted: ReadonlySet<string>): LogHeader {
  return {
    seed: engine.seed,
    periodMs: engine.settings.periodMs,
    firstTick: engine.tick,
    recordedAt: new Date().toISOString(),
    nodes: nodesOf(engine.plan),
    dimensions: Array.from(
      engine.plan.columns,
      ([name, column]): LoggedDimension => ({
        name,
        kind: savedKind(column),
        unit: column.sd.unit,
        omitted: omitted.has(name),
        past: omitted.has(name) ? omittedPast(engine, column) : savePast(engine, column),
        internal: declarationOf(column.sd).internal && true,
        param: paramOf(column),
      }),
    ).concat(new Turns(engine.plan).dimensions),
  };
}
