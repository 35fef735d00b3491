// One dimension's kept values, out of a machine and into another.
import { judge } from "../dimension/checks.js";
import { primitiveOf } from "../dimension/kind.js";
import { declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { describe, isObject } from "../errors/arguments.js";
import type { Engine } from "../machine/engine.js";
import type { Column } from "../machine/plan.js";
import { decodeValue, liveForm } from "./decode.js";
import { encodeValue, type Json, savedForm } from "./encode.js";

/** How a dimension is saved: `"number"`, `"boolean"`, `"string"`, `"codec"` or `"other"`. */
export function savedKind({ sd }: Column): string {
  const { kind, codec } = declarationOf(sd);
  return codec ? "codec" : (primitiveOf(kind) ?? "other");
}

/** How many values of a column a machine keeps once it has run `ticks`. */
export const keptOf = ({ depth }: Column, ticks: number): number => Math.min(depth + 1, ticks);

/** Tells the mark of a tick on which a dimension got no value. */
export const isGap = (data: unknown): boolean => isObject(data) && data.$ === "absent";

/** The values of the finished ticks that are kept, encoded, oldest first. */
export function savePast(engine: Engine, column: Column): Json[] {
  const length = keptOf(column, engine.tick);
  return Array.from({ length }, (_, i) => {
    const tick = engine.tick - length + i;
    const value = engine.valueAt(column, tick);
    return value === ABSENT ? { $: "absent" } : encodeValue(savedForm(column.sd, value, tick), column.sd.name, tick);
  });
}

/** What is wrong with a value that comes from a file rather than from a node. */
function faultOf({ settings }: Engine, { numeric, checks }: Column, value: unknown): string | undefined {
  if (numeric && typeof value !== "number") return `expected number, got ${describe(value)}`;
  if (settings.safety !== "safe") return undefined;
  let first: string | undefined;
  judge(checks, value, (fault) => {
    first ??= fault;
  });
  return first;
}

/** Stores `past` as the values up to the engine's last finished tick. It throws what is wrong with one that does not fit. */
export function loadPast(engine: Engine, column: Column, past: readonly unknown[]): void {
  for (let ago = Math.min(keptOf(column, engine.tick), past.length); ago > 0; ago--) {
    const data = past[past.length - ago];
    if (column.stamps !== undefined && isGap(data)) continue;
    if (isGap(data)) throw new TypeError('it has no value, which only a model under "warnings" allows');
    const value = liveForm(column.sd, decodeValue(data));
    const fault = faultOf(engine, column, value);
    if (fault !== undefined) throw new TypeError(fault);
    engine.store.set(column, engine.tick - ago, engine.protect(value));
  }
}
