// One dimension's kept values, out of a machine and into another.
import { judge } from "../dimension/checks.js";
import { primitiveOf } from "../dimension/kind.js";
import { declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { describe, isObject } from "../errors/arguments.js";
import type { Engine } from "../machine/engine.js";
import type { Column } from "../machine/plan.js";
import type { Json } from "./encode.js";
import type { Ids, Numbering, Sharing } from "./identity.js";

/** How a dimension is saved: `"number"`, `"boolean"`, `"string"`, `"codec"` or `"other"`. */
export function savedKind({ sd }: Pick<Column, "sd">): string {
  const { kind, codec } = declarationOf(sd);
  return codec ? "codec" : (primitiveOf(kind) ?? "other");
}

/** How many values of a column a machine keeps once it has run `ticks`. */
export const keptOf = ({ depth }: Column, ticks: number): number => Math.min(depth + 1, ticks);

/** The mark of a tick on which a dimension got no value. */
export const gap = (): Json => ({ $: "absent" });

export const isGap = (data: unknown): boolean => isObject(data) && data.$ === "absent";

/** A dimension's values over some ticks, oldest first. */
export interface SavedPast {
  readonly values: readonly Json[];
  /** The numbers of each value's objects. Absent if none has any. */
  readonly objects?: readonly Ids[] | undefined;
  /** Set if a schema may have made them out of other values, so that it cannot judge them. */
  readonly converted?: boolean | undefined;
}

/** The values that were kept when `ticks` had finished: now, or else one tick ago. */
export function savePast(engine: Engine, column: Column, numbering: Numbering, ticks: number = engine.tick): SavedPast {
  const length = keptOf(column, ticks);
  const saved = Array.from({ length }, (_, i) => {
    const tick = ticks - length + i;
    const value = engine.store.get(column, tick);
    return value === ABSENT ? { data: gap(), ids: [] } : numbering.save(column.sd, value, tick);
  });
  const objects = saved.map(({ ids }) => ids);
  return {
    values: saved.map(({ data }) => data),
    ...(objects.some((ids) => ids.length > 0) && { objects }),
    ...(column.checks.converts && { converted: true }),
  };
}

/** What is wrong with a value that comes from a file rather than from a node. */
function faultOf(
  { settings }: Engine,
  { numeric, checks }: Column,
  value: unknown,
  converted: boolean,
): string | undefined {
  if (numeric && typeof value !== "number") return `expected number, got ${describe(value)}`;
  if (settings.safety !== "safe") return undefined;
  let first: string | undefined;
  judge(converted ? { ...checks, schemas: [] } : checks, value, (fault) => {
    first ??= fault;
  });
  return first;
}

/** Stores a past as the values up to the engine's last finished tick. It throws what is wrong with one that does not fit. */
export function loadPast(engine: Engine, column: Column, past: SavedPast, sharing: Sharing): void {
  const { values, objects, converted = false } = past;
  if (converted && column.checks.schemas[0]) column.checks.converts = true;
  for (let ago = Math.min(keptOf(column, engine.tick), values.length); ago > 0; ago--) {
    const data = values[values.length - ago];
    if (column.stamps !== undefined && isGap(data)) continue;
    if (isGap(data)) throw new TypeError('it has no value, which only a model under "warnings" allows');
    const value = sharing.load(column.sd, data, objects?.[values.length - ago]);
    const fault = faultOf(engine, column, value, converted);
    if (fault !== undefined) throw new TypeError(fault);
    engine.store.set(column, engine.tick - ago, engine.protect(value));
  }
}
