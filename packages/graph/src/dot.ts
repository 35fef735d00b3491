import { type GraphView, joinedDiagram } from "./charts.js";
import { type Arrow, type Box, COLOURS, EXIT_COLOURS, nested } from "./diagram.js";
import type { Graph } from "./graph.js";

const SHAPES: Readonly<Record<Box["kind"], string>> = {
  logic: "shape=box",
  input: "shape=invhouse",
  output: "shape=house",
  choice: "shape=hexagon",
  task: "shape=component",
  monitor: "shape=octagon",
  folded: "shape=box3d",
  dimension: 'shape=box, style="rounded,filled"',
  param: 'shape=box, style="rounded,filled"',
  state: `shape=box, style="rounded,filled,bold", color="${EXIT_COLOURS.exit}"`,
  failure: `shape=box, style="rounded,filled,bold", color="${EXIT_COLOURS.failure}"`,
  point: "shape=plaintext",
};

/** Graphviz reads backslash escapes and HTML entities even in a quoted label. */
const quote = (lines: readonly string[]): string =>
  `"${lines.map((line) => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;

const mark = (problem: string | undefined): string[] =>
  problem ? [`color="${COLOURS.problem}"`, `fontcolor="${COLOURS.problem}"`, "penwidth=2.5"] : [];

function boxLine({ id, kind, lines, problem }: Box): string {
  return `${id} [${[`label=${quote(lines)}`, SHAPES[kind], `fillcolor="${COLOURS[kind]}"`, ...mark(problem)].join(", ")}];`;
}

function arrowLine({ from, to, past, exit, lines, problem }: Arrow): string {
  const attributes = [
    ...(lines.length > 0 ? [`label=${quote(lines)}`] : []),
    ...(past ? ["style=dashed"] : []),
    ...(exit ? [`color="${EXIT_COLOURS[exit]}"`, `fontcolor="${EXIT_COLOURS[exit]}"`, "penwidth=1.6"] : []),
    ...mark(problem),
  ];
  return `${from} -> ${to}${attributes.length > 0 ? ` [${attributes.join(", ")}]` : ""};`;
}

export function toDot(graph: Graph, view: GraphView = "both"): string {
  const diagram = joinedDiagram(graph, view);
  const body = [
    `graph [fontname="Helvetica", fontsize=11, style=rounded, color="${COLOURS.line}", labeljust=l];`,
    `node [fontname="Helvetica", fontsize=12, style=filled, color="${COLOURS.line}"];`,
    `edge [fontname="Helvetica", fontsize=10, color="${COLOURS.line}"];`,
    ...nested(diagram, boxLine, ({ id, label }) => [`subgraph cluster_${id} { label=${quote([label])};`, "}"]),
    ...diagram.arrows.map(arrowLine),
  ];
  return `digraph ${quote([diagram.title])} {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}
