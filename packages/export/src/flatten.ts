// A tick as a flat row, which every export format writes.
import { ABSENT, nearest } from "@sd-logic/core/internal";
import type { LoggedTick, LogHeader } from "@sd-logic/log/internal";
import { eachLeaf } from "@sd-logic/show/parts";
import { printable } from "@sd-logic/show/text";
import { json } from "./json.js";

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

/** The log cannot be exported as asked. */
export class Unfit extends Error {}

function demandKnown({ dimensions }: LogHeader, whole: readonly string[]): void {
  const known = dimensions.flatMap(({ name, internal }) => (internal ? [] : name));
  const unknown = whole.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const hint = known.length > 0 ? ` Did you mean "${nearest(unknown, known)}"?` : "";
  throw new Unfit(printable(`the log has no dimension "${unknown}".${hint}`));
}

/**
 * A function that calls `visit` with each cell of a tick. A dimension in `whole` is one cell, of JSON text.
 * Any other cell is what `leaf` makes of a part with no parts.
 */
export function flattener(
  header: LogHeader,
  whole: readonly string[],
  leaf: (value: unknown) => unknown = (value) => value,
): (logged: LoggedTick, visit: Visit) => void {
  demandKnown(header, whole);
  const { dimensions, periodMs } = header;
  const names = new Set(dimensions.flatMap(({ name, internal }) => (internal ? [] : name)));
  const shown = dimensions.flatMap(({ name, internal }, source) =>
    internal ? [] : { source, root: rootOf(name, names), isWhole: whole.includes(name) },
  );
  return ({ tick, values, failure }, visit) => {
    visit(OWN_COLUMNS.tick, leaf(tick), -2);
    if (periodMs > 0) visit(OWN_COLUMNS.time, leaf(tick * periodMs), -1);
    for (const { source, root, isWhole } of shown) {
      const value = values[source];
      if (value === ABSENT) continue;
      if (isWhole) visit(root, json(value), source);
      else eachLeaf(value, root, (column, part) => visit(column, leaf(part), source));
    }
    if (failure) visit(OWN_COLUMNS.failure, leaf(failure.message), dimensions.length);
  };
}
