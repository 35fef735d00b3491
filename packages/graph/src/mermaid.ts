import { type GraphView, joinedDiagram } from "./charts.js";
import { type Arrow, type Box, COLOURS, EXIT_COLOURS, nested } from "./diagram.js";
import type { Graph } from "./graph.js";

const BRACKETS: Readonly<Record<Box["kind"], readonly [string, string]>> = {
  logic: ["[", "]"],
  input: ["[/", "/]"],
  output: ["[\\", "\\]"],
  choice: ["{{", "}}"],
  task: ["[[", "]]"],
  monitor: [">", "]"],
  folded: ["[[", "]]"],
  dimension: ["([", "])"],
  param: ["([", "])"],
  state: ["(", ")"],
  failure: ["(", ")"],
  point: ["((", "))"],
};

/**
 * Even in quotes, Mermaid reads HTML, Markdown, icons, maths and directives. So punctuation becomes
 * entities, but for a few marks that mean nothing between letters, and so does a leading digit or space.
 */
const SYNTAX = /^[\d ]|(?<![\p{L}\d])[_.-]|[_.-](?![\p{L}\d])|[^\p{L}\d_.\- ,/()]|(?<=direction) |(?<=www)\./giu;

/** What Mermaid acts on even after it has decoded entities. An invisible word joiner breaks each up. */
const STUBBORN = /\\(?=n)|:(?=fa-)|\$(?=\$)|\ufb02(?=°)|¶(?=ß)/g;

const encode = (line: string): string =>
  line.replace(STUBBORN, "$&\u2060").replace(SYNTAX, (char) => `#${char.codePointAt(0)};`);

const quote = (lines: readonly string[]): string => `"${lines.map(encode).join("<br>")}"`;

function arrowLine({ from, to, past, exit, lines }: Arrow): string {
  return `${from} ${past ? "-.->" : exit ? "==>" : "-->"}${lines.length > 0 ? `|${quote(lines)}|` : ""} ${to}`;
}

function styleLines(boxes: readonly Box[], arrows: readonly Arrow[]): string[] {
  const paint = (name: string, style: string, members: readonly Box[]): string[] =>
    members.length > 0 ? [`classDef ${name} ${style}`, `class ${members.map(({ id }) => id).join(",")} ${name}`] : [];
  const kinds = [...new Set(boxes.map(({ kind }) => kind))];
  const marked = `stroke:${COLOURS.problem},stroke-width:3px,color:${COLOURS.problem}`;
  function paintArrows(style: string, test: (arrow: Arrow) => unknown): string[] {
    const indexes = arrows.flatMap((arrow, index) => (test(arrow) ? index : []));
    return indexes.length > 0 ? [`linkStyle ${indexes.join(",")} ${style}`] : [];
  }
  return [
    ...kinds.flatMap((kind) => {
      const members = boxes.filter((box) => box.kind === kind && !box.problem);
      return paint(kind, `fill:${COLOURS[kind]},stroke:${COLOURS.line},color:${COLOURS.text}`, members);
    }),
    ...paint(
      "problem",
      `fill:${COLOURS.dimension},${marked}`,
      boxes.filter(({ problem }) => problem),
    ),
    ...paintArrows(`stroke:${EXIT_COLOURS.failure},color:${EXIT_COLOURS.failure}`, ({ exit }) => exit === "failure"),
    ...paintArrows(marked, ({ problem }) => problem),
  ];
}

export function toMermaid(graph: Graph, view: GraphView = "both"): string {
  const diagram = joinedDiagram(graph, view);
  const body = [
    ...nested(
      diagram,
      ({ id, kind, lines }) => `${id}${BRACKETS[kind][0]}${quote(lines)}${BRACKETS[kind][1]}`,
      ({ id, label }) => [`subgraph ${id}[${quote([label])}]`, "end"],
    ),
    ...diagram.arrows.map(arrowLine),
    ...styleLines(diagram.boxes, diagram.arrows),
  ];
  return `flowchart TB\n${body.map((line) => `  ${line}\n`).join("")}`;
}
