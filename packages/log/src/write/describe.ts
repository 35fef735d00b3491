import {
  type Branch,
  type Column,
  declarationOf,
  type Engine,
  encodeValue,
  type Json,
  type Plan,
  readsOf,
  savedKind,
  savePast,
} from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import type { LoggedDimension, LoggedNode, LoggedRead, LogHeader } from "../format/header.js";

const withinOf = (branch: Branch | undefined): NonNullable<LoggedNode["within"]> =>
  branch ? [...withinOf(branch.parent), ...(branch.state ? [branch.state] : [])] : [];

function paramOf({ sd }: Column): LoggedDimension["param"] {
  const { param } = declarationOf(sd);
  const range = param?.range?.map((end) => (Number.isFinite(end) ? end : null));
  return param && { default: encodeValue(param.value, sd.name, 0), range };
}

/** The plan's nodes. One that stands in several cases of a `choose` is listed once. */
function nodesOf({ steps }: Plan): LoggedNode[] {
  const nodes = new Map<string, LoggedNode>();
  for (const { name, role, origin, chart, scope, requires, results } of steps) {
    if (role === "hold") continue;
    const twin = nodes.get(name);
    const reads = readsOf(requires).map(
      ({ sd, ago, now }): LoggedRead => ({ sd: scope.rename(sd).name, ago: ago * scope.stride, now }),
    );
    const distinct = new Map([...(twin?.reads ?? []), ...reads].map((read) => [JSON.stringify(read), read]));
    nodes.set(name, {
      name,
      role: twin?.role === "input" ? twin.role : role,
      every: Math.min(scope.stride, twin?.every ?? Infinity),
      reads: [...distinct.values()],
      estimates: [...new Set([...(twin?.estimates ?? []), ...results.map(({ sd }) => sd.name)])],
      origin: twin?.origin ?? origin,
      chart: twin?.chart ?? chart,
      within: twin?.within ?? (withinOf(scope.branch).length > 0 ? withinOf(scope.branch) : undefined),
    });
  }
  return [...nodes.values()];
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
    dimensions: Array.from(engine.plan.columns, ([name, column]) => ({
      name,
      kind: savedKind(column),
      unit: column.sd.unit,
      omitted: omitted.has(name),
      past: omitted.has(name) ? omittedPast(engine, column) : savePast(engine, column),
      internal: declarationOf(column.sd).internal && true,
      param: paramOf(column),
    })),
  };
}
