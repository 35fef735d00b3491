import { type Column, declarationOf, type Engine, savedKind } from "@sd-logic/core/internal";
import { nodesOf } from "@sd-logic/log/write/nodes";
import type { Field, Setup, Value } from "../messages.js";

type Description = Pick<Setup, "periodMs" | "tick" | "nodes" | "fields" | "hidden">;

/** What the server must know of a model, and the column of each of its fields. */
export function describeModel({ plan, params, settings, tick }: Engine): [Description, Column[]] {
  const isInternal = ({ sd }: Column): boolean => declarationOf(sd).internal !== undefined;
  const all = [...plan.columns.values()];
  const cursors = new Set(plan.steps.map(({ chart }) => chart?.cursor));
  const columns = all.filter((column) => !isInternal(column) || cursors.has(column.sd.name));
  const fields = columns.map((column): Field => {
    const { name, unit } = column.sd;
    const setting = declarationOf(column.sd).param;
    const param = setting && {
      value: (params.get(name) ?? setting.value) as Value,
      range: setting.range,
      integer: setting.integer,
    };
    return { name, unit, kind: savedKind(column), internal: isInternal(column), param };
  });
  const hidden = all.filter(isInternal).map(({ sd }) => sd.name);
  return [{ periodMs: settings.periodMs, tick, nodes: nodesOf(plan), fields, hidden }, columns];
}
