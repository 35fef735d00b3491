// The script of the graph's own page.
import { graphFromJson } from "@sd-logic/graph/json";
import type { GraphPageData } from "../document/graph-page.js";
import { byId } from "./dom.js";
import { dataOf, GraphViewer, type ViewerState } from "./graph-viewer.js";

/** VS Code gives its panels this. With it, what is unfolded lasts when a save draws the model again. */
declare const acquireVsCodeApi: () => { getState(): ViewerState | undefined; setState(state: ViewerState): void };

const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : undefined;
const { graph, state } = dataOf<GraphPageData>(byId("top"), "graph");
const viewer = new GraphViewer(graphFromJson(graph), { drawn: (shown) => editor?.setState(shown) });
viewer.show(editor?.getState() ?? state);
