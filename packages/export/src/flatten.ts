// A tick as a flat row, which every export format writes.
import { ABSENT } from "@sd-logic/core/internal";
import type { LoggedTick, LogHeader } from "@sd-logic/log/internal";
import { eachLeaf } from "@sd-logic/show/parts";

/** The columns that are not dimensions. Only a tick that failed has the last. */
export const OWN_COLUMNS = { tick: "tick", time: "timeMs", failure: "tickFailure" } as const;

/** `source` orders the columns: the tick, its time, each dimension, then the failure. */
export type Visit = (column: string, value: unknown, source: number) => void;

/** A dimension's name, in quotes if its columns could otherwise be taken for others. */
function rootOf(name: string, names: ReadonlySet<string>): string {
  const isWithinOther = [...name.matchAll(/[.[]/g)].some(({ index }) => names.has(name.slice(0, index)));
  const isTaken = Object.values<string>(OWN_COLUMNS).includes(name) || name.startsWith('"') || isWithinOther;
  return isTaken ? JSON.stringify(name) : name;
}

/** A function that calls `visit` with each cell of a tick. */
export function flattener({ dimensions, periodMs }: LogHeader): (logged: LoggedTick, visit: Visit) => void {
  const names = new Set(dimensions.map(({ name }) => name));
  const roots = dimensions.map(({ name }) => rootOf(name, names));
  return ({ tick, values, failure }, visit) => {
    visit(OWN_COLUMNS.tick, tick, -2);
    if (periodMs > 0) visit(OWN_COLUMNS.time, tick * periodMs, -1);
    for (const [source, value] of values.entries()) {
      if (value !== ABSENT && !dimensions[source]?.internal)
        eachLeaf(value, roots[source] as string, (column, leaf) => visit(column, leaf, source));
    }
    if (failure) visit(OWN_COLUMNS.failure, failure.message, roots.length);
  };
}
