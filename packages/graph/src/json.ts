// A graph as JSON, for a page. Groups become indexes, since their nodes must share them again.
import type { Graph, GraphNode, Group } from "./graph.js";

export interface GraphJson {
  readonly name: string;
  readonly nodes: readonly (Omit<GraphNode, "group"> & { readonly group: number })[];
  /** Each comes after its parent. An index of -1 is no group. */
  readonly groups: readonly (Omit<Group, "parent"> & { readonly parent: number })[];
  readonly units: readonly (readonly [sd: string, unit: string])[];
  readonly params: readonly string[];
}

export function graphToJson({ name, nodes, units, params = new Set() }: Graph): GraphJson {
  const groups: GraphJson["groups"][number][] = [];
  const indexes = new Map<Group | undefined, number>([[undefined, -1]]);
  function indexOf(group: Group | undefined): number {
    if (group && !indexes.has(group)) {
      const parent = indexOf(group.parent);
      indexes.set(group, groups.push({ ...group, parent }) - 1);
    }
    return indexes.get(group) as number;
  }
  const indexed = nodes.map((node) => ({ ...node, group: indexOf(node.group) }));
  return { name, nodes: indexed, groups, units: [...units], params: [...params] };
}

export function graphFromJson(json: GraphJson): Graph {
  const groups: Group[] = [];
  for (const group of json.groups) groups.push({ ...group, parent: groups[group.parent] });
  const nodes = json.nodes.map((node) => ({ ...node, group: groups[node.group] }));
  return { name: json.name, nodes, units: new Map(json.units), params: new Set(json.params) };
}
