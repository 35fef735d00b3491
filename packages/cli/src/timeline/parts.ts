// The parts of a log that have behaviours, and what the timeline calls each behaviour.
import type { LogHeader } from "@sd-logic/log/internal";
import { dimensionsOf, type Group, groupsOf, keysIn, type Member, memberOf } from "@sd-logic/log/members";
import { isBehaviour } from "@sd-logic/show/chart";
import { printable } from "@sd-logic/show/text";
import { ChangeTracker } from "./changes.js";

/** The model, or a member of an `instances`. */
interface Part {
  readonly tracker: ChangeTracker;
  readonly labels: ReadonlyMap<string, string>;
}

/** Labels each behaviour that is within no more than `depth` others by its name within the one around it, indented. */
function partOf(source: Pick<Member, "nodes" | "dimensions">, depth: number, member?: string): Part {
  const tracker = new ChangeTracker(source);
  const kinds = new Map(tracker.behaviours.map(({ name, chart }) => [name, chart.kind]));
  const labels = new Map<string, string>();
  for (const { name, within = [] } of tracker.behaviours) {
    const around = within.filter(({ chart }) => kinds.has(chart));
    const { chart, state } = around.at(-1) ?? {};
    const isNamed = chart !== undefined && ["states", "sequence", "firstOf"].includes(kinds.get(chart) as string);
    const own = chart === undefined ? name : name.slice((isNamed ? `${chart}/${state}/` : `${chart}/`).length);
    const label = member === undefined || name === member ? own : `${member} ${own}`;
    if (around.length <= depth) labels.set(name, "  ".repeat(around.length) + printable(label));
  }
  return { tracker, labels };
}

/** Gives the parts that are there on each tick. */
export function partsOf(header: LogHeader, depth: number): (values: readonly unknown[]) => Part[] {
  const model = partOf({ nodes: header.nodes, dimensions: dimensionsOf(header) }, depth);
  const groups = groupsOf(header).filter(({ members }) => members.nodes.some(isBehaviour));
  const known = groups.map(() => new Map<string, Part>());
  function membersOf(group: Group, i: number, values: readonly unknown[]): Part[] {
    const parts = new Map<string, Part>();
    for (const key of keysIn(header, group, values).map(String))
      parts.set(key, known[i]?.get(key) ?? partOf(memberOf(header, group, key), depth, `${group.name}[${key}]`));
    // A group that is paused has no members in the log, but they come back as they were.
    if (parts.size > 0) known[i] = parts;
    return [...parts.values()];
  }
  return (values) => [model, ...groups.flatMap((group, i) => membersOf(group, i, values))];
}
