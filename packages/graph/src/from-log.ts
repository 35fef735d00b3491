import type { LoggedNode, LogHeader } from "@sd-logic/log/internal";
import type { Graph, GraphNode, Group } from "./graph.js";

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));

/** The graph of a logged model. Its subsystems and choices show in its nodes' full names. */
export function graphOfLog(name: string, { nodes, dimensions }: Pick<LogHeader, "nodes" | "dimensions">): Graph {
  const holders = new Set(nodes.map((node) => parentOf(node.name)));
  const groups = new Map<string, Group>();
  function groupOf(path: string): Group | undefined {
    if (path === "") return undefined;
    const parent = groupOf(parentOf(path));
    if (holders.has(path) && !groups.has(path)) groups.set(path, { label: path, parent });
    return groups.get(path) ?? parent;
  }

  function nodeOf({ name, role, every, reads, estimates }: LoggedNode): GraphNode {
    const isChoice =
      role === "logic" && estimates.length === 0 && nodes.some((other) => other.name.startsWith(`${name}/`));
    if (isChoice) holders.add(name);
    return {
      name,
      role: isChoice ? "choice" : role === "input" || role === "output" ? role : "logic",
      every,
      // As in the source, a depth counts the node's own ticks.
      reads: reads.map((read) => ({ ...read, ago: read.ago / every })),
      estimates,
      group: groupOf(isChoice ? name : parentOf(name)),
    };
  }

  const units = new Map(dimensions.flatMap(({ name, unit }) => (unit ? [[name, unit] as const] : [])));
  return { name, nodes: nodes.map(nodeOf), units };
}
