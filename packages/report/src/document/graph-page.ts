// A page with nothing but a model's graph, for a browser or an editor's panel.
import type { Graph } from "@sd-logic/graph/graph";
import { type GraphJson, graphToJson } from "@sd-logic/graph/json";
import script from "../page/graph-main.ts?bundle";
import type { ViewerState } from "../page/graph-viewer.js";
import { html } from "./markup.js";
import { graphPanel, pageOf } from "./shared-html.js";

export interface GraphPageData {
  readonly graph: GraphJson;
  /** What it opens on. */
  readonly state: ViewerState;
}

/** `problems` are listed above the graph. */
export function graphPageOf(graph: Graph, state: ViewerState, problems: readonly string[]): string {
  const data: GraphPageData = { graph: graphToJson(graph), state };
  const notices = problems.map((problem) => html`<pre class="notice problem">${problem}</pre>`);
  const body = html`<header id="top" data-graph="${JSON.stringify(data)}"${problems.length > 0 ? "" : " hidden"}>${notices}</header>
${graphPanel()}`;
  return pageOf({ title: graph.name, body, script });
}
