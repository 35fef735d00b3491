// Ticks in the small, plain form in which a page carries them to `why`.
import { ABSENT, decodeValue, encodeValue, isObject, type Json } from "@sd-logic/core/internal";
import type { LoggedDimension } from "@sd-logic/log/internal";
import { Shown, shown } from "./cause.js";

/** A finite number; the text that a larger value is shown as; `[encoding]` for any other; or `[]` for no value. */
export type Cell = number | string | readonly Json[];

/** Ticks that follow one another. A `null` repeats the cell above it. */
export interface PackedTicks {
  readonly from: number;
  readonly rows: (Cell | null)[][];
}

export function cellOf(value: unknown, { name, internal, param }: LoggedDimension, tick: number): Cell {
  if (value === ABSENT) return [];
  if (Number.isFinite(value) && !Object.is(value, -0)) return value as number;
  // Of a task's result, it only matters that it landed.
  if (internal && isObject(value) && "value" in value) return [{ value: null }];
  return internal || param ? [encodeValue(value, name, tick)] : shown(value);
}

function valueIn(cell: Cell): unknown {
  if (typeof cell === "number") return cell;
  if (typeof cell === "string") return new Shown(cell);
  return cell.length === 0 ? ABSENT : decodeValue(cell[0]);
}

/** A tick's values, if one of the ranges has it. */
export function valuesIn(ranges: readonly PackedTicks[], tick: number): unknown[] | undefined {
  const { from = 0, rows } = ranges.find(({ from, rows }) => from <= tick && tick < from + rows.length) ?? {};
  return rows?.[0]?.map((_, place) => {
    let at = tick - from;
    while (rows[at]?.[place] === null) at--;
    return valueIn(rows[at]?.[place] as Cell);
  });
}
