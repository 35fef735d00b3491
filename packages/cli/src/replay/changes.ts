// Sums up how a replay differs from its log.
import { ABSENT } from "@sd-logic/core/internal";
import type { LogHeader, TickDifference } from "@sd-logic/log/internal";
import { elementsOf, type Key, partsOf, stepTo } from "@sd-logic/show/parts";
import { abbreviated, rounded, show } from "@sd-logic/show/show";
import { aligned } from "../output/table.js";

/** The most dimensions that are listed. */
const ROWS = 40;

/** Two numbers at one path in a value, and how far apart they are. */
interface Gap {
  readonly size: number;
  readonly path: string;
  readonly logged: number;
  readonly actual: number;
}

interface Change {
  readonly node: string;
  readonly from: number;
  /** The first difference, in words. */
  readonly first: string;
  ticks: number;
  widest: Gap | undefined;
  widestTick: number;
}

/** The numbers of two values that are furthest apart, if that is over `least`. A number that turns NaN is furthest of all. */
function widestGap(logged: unknown, actual: unknown, least: number): Gap | undefined {
  if (Object.is(logged, actual)) return undefined;
  if (typeof logged === "number" && typeof actual === "number") {
    const size = Number.isNaN(actual - logged) ? Infinity : Math.abs(actual - logged);
    return size > least ? { size, path: "", logged, actual } : undefined;
  }
  let widest: Gap | undefined;
  function look(key: Key, before: unknown, now: unknown): void {
    const gap = widestGap(before, now, widest?.size ?? least);
    if (gap) widest = { ...gap, path: stepTo(key) + gap.path };
  }
  const [old, fresh] = [elementsOf(logged), elementsOf(actual)];
  if (old && fresh) for (let i = 0; i < old.length; i++) look(i, old[i], fresh[i]);
  else {
    const parts = new Map(partsOf(actual));
    for (const [key, part] of partsOf(logged) ?? []) look(key, part, parts.get(key));
  }
  return widest;
}

const shown = (value: unknown): string => (value === ABSENT ? "no value" : abbreviated(show(value, 40), 40));

const at = (path: string): string => (path ? ` at ${path}` : "");

function howMuch({ first, widest, widestTick }: Change, unit: string | undefined): string {
  if (!widest) return `first ${first}`;
  const { size, path, logged, actual } = widest;
  const by = Number.isFinite(size)
    ? `${actual > logged ? "+" : "-"}${rounded(size, 3)}${unit ? ` ${unit}` : ""}, `
    : "";
  return `${by}${shown(logged)} → ${shown(actual)}${at(path)} on tick ${widestTick}`;
}

export class Changes {
  /** In the order in which they began, so that a cause comes before its effects. */
  private readonly bySd = new Map<string, Change>();

  get size(): number {
    return this.bySd.size;
  }

  add({ tick, sd, node, logged, actual, first }: TickDifference): void {
    let change = this.bySd.get(sd);
    if (!change) {
      const words = `${shown(first.expected)} → ${shown(first.actual)}${at(first.path)}`;
      change = { node, from: tick, first: words, ticks: 0, widest: undefined, widestTick: tick };
      this.bySd.set(sd, change);
    }
    change.ticks++;
    const gap = widestGap(logged, actual, change.widest?.size ?? 0);
    if (!gap) return;
    change.widest = gap;
    change.widestTick = tick;
  }

  table({ dimensions }: LogHeader): string[] {
    const rows = [...this.bySd].slice(0, ROWS).map(([sd, change]) => {
      const unit = dimensions.find(({ name }) => name === sd)?.unit;
      return [sd, change.node, String(change.from), String(change.ticks), howMuch(change, unit)];
    });
    const lines = aligned([["dimension", "node", "from tick", "ticks", "largest change"], ...rows]);
    return this.size > ROWS ? [...lines, `… and ${this.size - ROWS} more`] : lines;
  }
}
