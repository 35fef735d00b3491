export { toDot } from "./dot.js";
export type { Fault, Graph, GraphChart, GraphNode, GraphRead, Group } from "./graph.js";
export { toMermaid } from "./mermaid.js";
export { toSvg } from "./svg.js";
