// Cuts a graph down to what surrounds one dimension, or to one node, subsystem or behaviour.
import { fold, foldsAround } from "./fold.js";
import type { Graph, GraphNode, Group } from "./graph.js";

export interface Focus {
  readonly kind: "dimension" | "node";
  /** In full. */
  readonly name: string;
}

const isWithin = (name: string, path: string): boolean => `${name}/`.startsWith(`${path}/`);

/** All that can be focused on. Dimensions come first. */
export function focusesOf({ nodes }: Graph): Focus[] {
  const dimensions = nodes.flatMap(({ reads, estimates }) => [...estimates, ...reads.map(({ sd }) => sd)]);
  const names = nodes.flatMap(({ name, group }) => [...foldsAround(group).map(({ label }) => label), name]);
  return [
    ...Array.from(new Set(dimensions), (name): Focus => ({ kind: "dimension", name })),
    ...Array.from(new Set(names), (name): Focus => ({ kind: "node", name })),
  ];
}

/** The nodes that estimate `sd` with what they read, and those that read it with what they estimate. */
function aroundDimension(nodes: readonly GraphNode[], sd: string): GraphNode[] {
  return nodes.flatMap((node) => {
    const reads = node.reads.filter((read) => read.sd === sd);
    const writes = node.estimates.includes(sd);
    if (!writes && reads.length === 0) return [];
    return {
      ...node,
      group: undefined,
      chart: undefined,
      note: node.note ?? node.chart?.kind,
      reads: writes ? node.reads : reads,
      estimates: reads.length > 0 ? node.estimates : [sd],
    };
  });
}

/** The nodes at or under `path`, without the groups around it. */
function nodesWithin(nodes: readonly GraphNode[], path: string): GraphNode[] {
  const groups = new Map<Group, Group>();
  function inner(group: Group | undefined): Group | undefined {
    if (!group || !foldsAround(group).some(({ label }) => label === path)) return undefined;
    if (!groups.has(group)) groups.set(group, { ...group, parent: inner(group.parent) });
    return groups.get(group);
  }
  return nodes.filter(({ name }) => isWithin(name, path)).map((node) => ({ ...node, group: inner(node.group) }));
}

/** The part of `graph` to draw: folded but for the open groups, and cut down to `focus` if there is one. */
export function partOf(graph: Graph, isOpen: (group: Group) => boolean, focus?: Focus): Graph {
  if (!focus) return fold(graph, isOpen);
  const { kind, name } = focus;
  if (kind === "dimension") return { ...graph, nodes: aroundDimension(fold(graph, isOpen, name).nodes, name) };
  const { nodes } = fold(graph, (group) => isWithin(name, group.label) || isOpen(group));
  return { ...graph, nodes: nodesWithin(nodes, name) };
}

/** Opens `depth` levels of groups. They count from within the focus, if that is a group. */
export const openToDepth =
  (depth: number, focus?: Focus) =>
  (group: Group): boolean =>
    foldsAround(group).filter(({ label }) => focus?.kind !== "node" || !isWithin(focus.name, label)).length <= depth;
