// Replaces subsystems and behaviours by one node each.
import type { Graph, GraphNode, GraphRead, Group } from "./graph.js";

/** Subsystems and behaviours can. Their states, steps and cases fold along with them. */
export const canFold = ({ label, state, isCase }: Group): boolean => (state ? state.chart === label : !isCase);

/** The subsystems and behaviours around something, from the outermost in. */
export const foldsAround = (group: Group | undefined): Group[] =>
  group ? [...foldsAround(group.parent), ...(canFold(group) ? [group] : [])] : [];

/** For each dimension, the nodes for which `namesOf` lists it. */
function byDimension(nodes: readonly GraphNode[], namesOf: (node: GraphNode) => readonly string[]) {
  const found = new Map<string, GraphNode[]>();
  for (const node of nodes) for (const sd of namesOf(node)) (found.get(sd) ?? found.set(sd, []).get(sd))?.push(node);
  return (sd: string): readonly GraphNode[] => found.get(sd) ?? [];
}

/** A node's reads, with their depths in the model's ticks and not in its own. */
const inModelTicks = ({ reads, every = 1 }: GraphNode): GraphRead[] =>
  reads.map((read) =>
    read.ago === 0 ? read : { ...read, ago: read.ago === "n" || every === "n" ? "n" : read.ago * every },
  );

/** `graph` with each group that is not open as one node. The dimension `kept` shows even if it is used only within one. */
export function fold(graph: Graph, isOpen: (group: Group) => boolean, kept?: string): Graph {
  const readers = byDimension(graph.nodes, ({ reads }) => reads.map(({ sd }) => sd));
  const writers = byDimension(graph.nodes, ({ estimates }) => estimates);

  function foldedNode(group: Group, members: readonly GraphNode[]): GraphNode {
    const inside = new Set(members);
    const isOutside = (node: GraphNode): boolean => !inside.has(node);
    const own = members.find(({ name }) => name === group.label);
    const estimated = new Set(members.flatMap(({ estimates }) => estimates));
    // What nothing reads is a result too, unless it is the `NAME/done` or the like of something further in.
    const isResult = (sd: string): boolean =>
      readers(sd).length === 0 && (!sd.includes("/") || own?.estimates.includes(sd) === true);
    const comesIn = ({ sd, ago }: GraphRead): boolean =>
      !estimated.has(sd) || (ago !== 0 && writers(sd).some(isOutside));
    const rates = new Set(members.map(({ every = 1 }) => every));
    const kind = own ? (own.note ?? own.chart?.kind ?? "choose") : "subsystem";
    return {
      name: group.label,
      role: "folded",
      note: `${kind}, ${members.length} nodes`,
      group: group.parent,
      every: rates.size === 1 ? members[0]?.every : 1,
      reads: members.flatMap((node) => (rates.size === 1 ? node.reads : inModelTicks(node))).filter(comesIn),
      estimates: [...estimated].filter((sd) => sd === kept || readers(sd).some(isOutside) || isResult(sd)),
      faults: members.flatMap(({ faults = [] }) => faults),
    };
  }

  const parts = new Map<Group | GraphNode, GraphNode[]>();
  for (const node of graph.nodes) {
    const key = foldsAround(node.group).find((group) => !isOpen(group)) ?? node;
    (parts.get(key) ?? parts.set(key, []).get(key))?.push(node);
  }
  const nodes = [...parts].flatMap(([key, members]) =>
    "label" in key && members.length > 1 ? foldedNode(key, members) : members,
  );
  return { ...graph, nodes };
}
