// The HTML that a report and a live page share.
import { createHash } from "node:crypto";
import uplotStyles from "uplot/dist/uPlot.min.css?raw";
import uplotLicence from "uplot/LICENSE?raw";
// dagre's package does not export its licence.
import dagreLicence from "../../../../node_modules/@dagrejs/dagre/LICENSE?raw";
import sharedStyles from "../page/page.css?raw";
import { html, Markup } from "./markup.js";

export const PLOTS: Markup = html`<section id="timeline" class="card" hidden></section>
<section id="track" class="card" hidden><header><h2>Track</h2><div id="track-choices"></div></header>
<div id="track-chart"></div></section>
<section id="members" class="card" hidden><header><h2>Members</h2><span id="member-hint" class="muted"></span>
<select id="member" aria-label="The member to plot"><option value="">None picked</option></select></header></section>
<div id="member-plots"></div>
<div id="plots"></div>`;

/** What `GraphViewer` needs. `tabs` and `buttons` go in its header, and `rest` under it. */
export const graphPanel = (
  tabs = html``,
  buttons = html``,
  rest = html``,
): Markup => html`<aside id="model" class="card">
<header><span id="tabs"><button id="show-graph">Graph</button><button id="show-states">States</button>${tabs}</span>
<span id="graph-bar"><button id="graph-back" hidden></button><span id="graph-hint" class="muted"></span>
<button id="graph-in" aria-label="Enlarge the graph">+</button><button id="graph-out" aria-label="Shrink the graph">−</button></span>
${buttons}</header>
<div id="graph"></div>${rest}
</aside>`;

export const MODEL_PANEL: Markup = graphPanel(
  html`<button id="show-table">Table</button>`,
  html`<button id="widen" aria-pressed="false">Wide</button>`,
  html`<div id="table-panel" hidden><table id="table"></table></div><div id="detail"></div>`,
);

export interface Page {
  readonly title: string;
  readonly body: Markup;
  readonly script: string;
  readonly styles?: string;
  /** Whether its script may connect to the server that it came from. */
  readonly connects?: boolean;
}

/** A whole page, with its script and styles inside. */
export function pageOf({ title, body, script, styles = "", connects = false }: Page): string {
  // The browser itself then refuses any other request, and any script but this one.
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}${connects ? "; connect-src 'self'" : ""}">
<link rel="icon" href="data:,">
<title>${title} · sd-logic</title>
<!-- sd-logic's pages include uPlot and dagre, under these licences:

${new Markup(uplotLicence)}
${new Markup(dagreLicence)}
-->
<style>${new Markup(uplotStyles + sharedStyles + styles)}</style>
</head>
<body>
${body}
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}
