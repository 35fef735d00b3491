// Finds each tick's changes of state in the cursors that a log holds, and puts them in words.
import { awaitedBy, type ChartExit, type Cursor, exitsTaken, isObject } from "@sd-logic/core/internal";
import type { Member, MemberDimension } from "@sd-logic/log/members";
import {
  type BehaviourNode,
  endingWithin,
  exitsFrom,
  hasEnded,
  isBehaviour,
  isSuccess,
  roundOf,
} from "@sd-logic/show/chart";
import { shown } from "@sd-logic/show/why/cause";

export interface Change {
  readonly node: BehaviourNode;
  /** Such as `reach → grip`. */
  readonly move: string;
  /** The label of the exit that was taken. A behaviour that starts has none. */
  readonly reason: string;
}

function placeOf({ chart }: BehaviourNode, cursor: Cursor): string {
  const { at, failed } = cursor;
  if (at === undefined) return failed ? "failed" : "done";
  if (hasEnded(chart, cursor)) return `${at} (${failed ? "failed" : "done"})`;
  return roundOf(cursor) ?? at;
}

/** Takes the ticks of a log in order, for the model or for one member of an `instances`. */
export class ChangeTracker {
  readonly behaviours: readonly BehaviourNode[];
  private readonly dimensions: ReadonlyMap<string, MemberDimension>;
  /** By behaviour, its cursor on the last tick on which it ran. */
  private readonly last = new Map<string, Cursor>();

  constructor({ nodes, dimensions }: Pick<Member, "nodes" | "dimensions">) {
    this.behaviours = nodes.filter(isBehaviour);
    this.dimensions = new Map(dimensions.map((dimension) => [dimension.name, dimension]));
  }

  /** Those of one tick, in the order in which one led to the next. `isFirst` adds where the other behaviours stand. */
  changesOn(tick: number, values: readonly unknown[], isFirst: boolean): Change[] {
    const changes: Change[] = [];
    const cursors = new Map<string, Cursor>();
    for (const node of this.behaviours) {
      const value = this.dimensions.get(node.chart.cursor)?.valueIn(values);
      if (!isObject(value)) continue;
      const cursor = value as unknown as Cursor;
      cursors.set(node.name, cursor);
      if (cursor.entered === tick) changes.push(...this.entry(node, cursor, this.itemOf(node, cursor, values)));
      else if (isFirst) changes.push({ node, move: placeOf(node, cursor), reason: `since tick ${cursor.entered}` });
    }
    for (const [name, cursor] of cursors) this.last.set(name, cursor);
    return changes;
  }

  private itemOf({ chart }: BehaviourNode, { at, count }: Cursor, values: readonly unknown[]): string {
    const name = at !== undefined && count ? chart.list?.item : undefined;
    const item = name === undefined ? undefined : this.dimensions.get(name)?.valueIn(values);
    // One that was left out of the log is a symbol.
    return name === undefined || typeof item === "symbol" ? "" : `, ${name} = ${shown(item)}`;
  }

  /** The change that made a cursor, after the ends within that led to it. */
  private entry(node: BehaviourNode, cursor: Cursor, item = ""): Change[] {
    const { from, exit: reason = "", left, paused, cause, entered } = cursor;
    const target = `${placeOf(node, cursor)}${left === undefined ? "" : " (resumed)"}${item}`;
    if (from === undefined) return [{ node, move: `→ ${target}`, reason }];
    const before = this.last.get(node.name);
    const source = `${(before && roundOf(before)) ?? from}${paused ? " (paused)" : ""}`;
    const failing = cause?.entered === entered && this.behaviours.find(({ name }) => name === cause.chart);
    const ends = failing ? this.entry(failing, cause) : this.successes(node, from, exitsTaken(node.chart, cursor));
    return [...ends, { node, move: `${source} → ${target}`, reason }];
  }

  /**
   * A behaviour that succeeds as the state around it is left writes nothing on that tick. Its last cursor tells by
   * which exits it can have done so. Those that may not have succeeded at all are left out.
   */
  private successes(outer: BehaviourNode, at: string | undefined, taken: readonly ChartExit[]): Change[] {
    if (taken.length === 0 || taken.some((exit) => awaitedBy(exit) !== "done")) return [];
    const isParallel = outer.chart.kind === "parallel";
    const candidates = endingWithin(this.behaviours, outer, at).flatMap((node) => {
      const cursor = this.last.get(node.name);
      const exits = exitsFrom(node.chart, cursor?.at).filter((exit) => isSuccess(node.chart, exit));
      return cursor && !hasEnded(node.chart, cursor) && exits.length > 0 ? { node, cursor, exits } : [];
    });
    if (candidates.length > 1 && taken[0]?.label === "any done") return [];
    return candidates.flatMap(({ node, cursor, exits }) => {
      // A parallel does not wait for what is in a subsystem.
      if (isParallel && node.name.includes("/", outer.name.length + 1)) return [];
      const reason = [...new Set(exits.map(({ label }) => label))].join(" or ");
      return [...this.successes(node, cursor.at, exits), { node, move: `${placeOf(node, cursor)} → done`, reason }];
    });
  }
}
