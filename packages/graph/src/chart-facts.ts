// What graphs and timelines need to know of a behaviour's chart.
import type { GraphChart, GraphNode } from "./graph.js";

/** Whether the names of a state's nodes have that state's in them. Otherwise they follow the behaviour's directly. */
export const namesStates = ({ kind }: Pick<GraphChart, "kind">): boolean =>
  kind === "states" || kind === "sequence" || kind === "firstOf";

/** A `parallel` and a `choose` have no exits that are worth a chart. */
export const hasStateChart = (node: GraphNode): node is GraphNode & { readonly chart: GraphChart } =>
  node.chart !== undefined && node.chart.kind !== "parallel" && node.chart.kind !== "choose";

/** Whether the exit with this label is taken because its state or step has failed. */
export const followsFailure = (label: string): boolean => /^(failed|failWhen|timeout)\b/.test(label);
