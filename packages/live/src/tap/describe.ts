import { type Column, declarationOf, type Engine, savedKind } from "@sd-logic/core/internal";
import { rowsIn } from "@sd-logic/log/write/describe";
import { nodesOf } from "@sd-logic/log/write/nodes";
import type { Field, Setup, Value } from "../messages.js";

type Description = Pick<Setup, "periodMs" | "tick" | "nodes" | "fields" | "hidden">;

/** What the server must know of a model, and the column of each of its fields. */
export function describeModel({ plan, params, settings, tick }: Engine): [Description, Column[]] {
  const isInternal = ({ sd }: Column): boolean => declarationOf(sd).internal !== undefined;
  const all = [...plan.columns.values()];
  // What says who the members are, where they are and what they do comes before their other values, as room is short.
  const wanted = new Set(
    plan.steps.flatMap(({ chart, members }) =>
      members ? [members.roster, members.collect, ...members.steps.map((step) => step.chart?.cursor)] : chart?.cursor,
    ),
  );
  const rows = all.filter(
    (column) => !wanted.has(column.sd.name) && rowsIn(plan, column) && !rowsIn(plan, column)?.internal,
  );
  const isLarge = (column: Column): number => Number(["other", "codec"].includes(rowsIn(plan, column)?.kind as string));
  const columns = [
    ...all.filter((column) => !isInternal(column) || wanted.has(column.sd.name)),
    ...rows.sort((a, b) => isLarge(a) - isLarge(b)),
  ];
  const fields = columns.map((column): Field => {
    const { name, unit } = column.sd;
    const setting = declarationOf(column.sd).param;
    const param = setting && {
      value: (params.get(name) ?? setting.value) as Value,
      range: setting.range,
      integer: setting.integer,
    };
    return { name, unit, kind: savedKind(column), internal: isInternal(column), member: rowsIn(plan, column), param };
  });
  const hidden = all.filter((column) => !columns.includes(column)).map(({ sd }) => sd.name);
  return [{ periodMs: settings.periodMs, tick, nodes: nodesOf(plan), fields, hidden }, columns];
}
