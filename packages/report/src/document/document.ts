// The HTML of a report, with its script, styles and data inside.
import { count } from "@sd-logic/show/text";
import script from "../page/main.ts?bundle";
import type { Outcome } from "./collect.js";
import type { PageData } from "./data.js";
import { html, Markup } from "./markup.js";
import type { Notice } from "./notices.js";
import { pack } from "./pack.js";
import { MODEL_PANEL, PLOTS, pageOf } from "./shared-html.js";

export interface Contents {
  readonly runs: readonly Outcome[];
  readonly notices: readonly Notice[];
  readonly data: PageData;
}

function runLine({ name, span, log: { header } }: Outcome, index: number, runs: readonly Outcome[]): Markup {
  const letter = index === 0 ? "A" : "B";
  const facts = [
    span ? `ticks ${count(span[0])} to ${count(span[1])}` : "no ticks",
    ...(header.periodMs > 0 ? [`${Number(header.periodMs.toPrecision(6))} ms each`] : []),
    `seed ${header.seed}`,
  ];
  const title = runs.length > 1 ? html`<b class="run-${letter}">${letter}: ${name}</b>` : html`<b>${name}</b>`;
  return html`<span title="Recorded ${header.recordedAt}">${title} <span class="muted">${facts.join(", ")}</span></span>`;
}

function noticeLine({ tone, content, mark }: Notice, { marks }: PageData): Markup {
  const button = mark ? html` <button id="mark-${marks.indexOf(mark)}">Zoom to it</button>` : "";
  return html`<p class="notice ${tone}">${content}${button}</p>`;
}

const TOOLBAR = html`<nav id="bar">
<label>Tick <input id="tick" type="number"></label><span id="time" class="muted"></span>
<button id="hold" title="Keep the cursor still while the mouse moves">Hold</button>
<input id="slider" type="range" aria-label="Tick cursor">
<button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button>
<button id="zoom-all">All ticks</button>
<input id="filter" type="search" placeholder="Filter plots" aria-label="Filter plots">
</nav>`;

const HELP = html`<footer class="muted">Drag across a plot to zoom, and double-click to see all. Click to hold the cursor.
Ctrl+wheel zooms and Shift+wheel pans. Keys: ← → step (ten with Shift), Home, End, + − 0 zoom, Esc lets go.
Made by sd-logic, with plots by uPlot.</footer>`;

const CHARTS = html`<div id="charts">
${PLOTS}<div id="constants"></div>
<p id="no-match" class="muted" hidden>No plot has such a name.</p>
${HELP}
</div>`;

export async function documentOf({ runs, notices, data }: Contents): Promise<string> {
  const body = html`<header id="top">
<h1 id="runs">${runs.map(runLine)}</h1>
${notices.map((notice) => noticeLine(notice, data))}
<p id="loading" class="notice">The plots are loading. They need JavaScript.</p>
</header>
${TOOLBAR}
<main>${CHARTS}${MODEL_PANEL}</main>
<script id="data" type="application/octet-stream">${new Markup(await pack(data))}</script>`;
  return pageOf({ title: runs.map(({ name }) => name).join(" and "), body, script });
}
