// The graph of a model as it ran, from the header of its log.
import type { LoggedDimension, LoggedNode } from "@sd-logic/log/internal";
import { namesStates } from "./chart-facts.js";
import type { Graph, GraphNode, Group, StateName } from "./graph.js";

interface Logged {
  readonly nodes: readonly LoggedNode[];
  readonly dimensions: readonly (Pick<LoggedDimension, "name" | "unit" | "internal" | "member"> & {
    readonly param?: unknown;
  })[];
}

/** An `instances` as its body: a node that gives the item, the members' nodes, and a node that collects. */
function withBody(node: LoggedNode): LoggedNode[] {
  const { name, members } = node;
  if (!members) return [node];
  const reads = [{ sd: members.collect, ago: 0, now: true }];
  const collect = { ...node, name: `${name}[]/collect`, reads, estimates: [members.output] };
  return [...members.nodes, collect];
}

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));

/** By the path that the full names of its nodes begin with: each state, step, loop and parallel. */
function statesOf(nodes: readonly LoggedNode[]): Map<string, StateName> {
  const states = new Map<string, StateName>();
  for (const { name, chart } of nodes) {
    if (!chart || chart.kind === "choose") continue;
    if (!namesStates(chart)) states.set(name, { chart: name, state: chart.initial as string });
    else for (const { name: state } of chart.states) states.set(`${name}/${state}`, { chart: name, state });
  }
  return states;
}

/** The graph of a logged model, less the library's own dimensions. Its groups show in its nodes' full names. */
export function graphOfLog(name: string, logged: Logged): Graph {
  const nodes = logged.nodes.flatMap(withBody);
  const dimensions = logged.dimensions.map((dimension) => ({
    ...dimension,
    ...(dimension.member && { internal: false, ...dimension.member }),
  }));
  const bodies = new Set(logged.nodes.flatMap(({ members }) => members?.nodes[0] ?? []));
  const internal = new Set(dimensions.flatMap(({ name, internal }) => (internal ? name : [])));
  const states = statesOf(nodes);
  const groups = new Map<string, Group>();
  function groupOf(path: string): Group | undefined {
    if (path === "") return undefined;
    const parent = groupOf(parentOf(path));
    const state = states.get(path);
    const label = state && state.chart !== path ? state.state : path;
    if (!groups.has(path)) groups.set(path, { label, parent, state });
    return groups.get(path);
  }

  function roleOf({ name, role, origin, chart, monitor, estimates }: LoggedNode): GraphNode["role"] {
    if (monitor) return "monitor";
    if (origin === "task") return "task";
    if (role === "input" || role === "output") return role;
    const selects = estimates.length === 0 && nodes.some((other) => other.name.startsWith(`${name}/`));
    return chart || selects ? "choice" : "logic";
  }

  function nodeOf(node: LoggedNode): GraphNode {
    const { name, every, reads, estimates, chart, monitor, origin } = node;
    const role = bodies.has(node) ? "choice" : roleOf(node);
    // A task, a rule and a `vary` read back what they estimate, which is no part of the user's wiring.
    const readsBack = monitor !== undefined || origin === "task" || origin === "vary";
    const shown = reads.filter(({ sd }) => !internal.has(sd) && !(readsBack && estimates.includes(sd)));
    return {
      name,
      role,
      note: bodies.has(node) ? "instances" : (monitor?.kind ?? (origin === "vary" ? origin : undefined)),
      every,
      // As in the source, a depth counts the node's own ticks.
      reads: shown.map((read) => ({ ...read, ago: read.ago / every })),
      estimates: estimates.filter((sd) => !internal.has(sd)),
      group: groupOf(role === "choice" ? name : parentOf(name)),
      chart,
    };
  }

  return {
    name,
    nodes: nodes.filter(({ origin }) => origin !== "param").map(nodeOf),
    units: new Map(dimensions.flatMap(({ name, unit }) => (unit ? [[name, unit] as const] : []))),
    params: new Set(dimensions.flatMap(({ name, param }) => (param ? name : []))),
  };
}
