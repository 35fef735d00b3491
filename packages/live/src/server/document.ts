// The HTML of the live page.
import { graphOfLog } from "@sd-logic/graph/from-log";
import { graphToJson } from "@sd-logic/graph/json";
import { html } from "@sd-logic/report/document/markup";
import { MODEL_PANEL, PLOTS, pageOf } from "@sd-logic/report/document/shared-html";
import { behavioursIn } from "@sd-logic/report/document/timeline";
import { valueWidthOf } from "@sd-logic/report/document/value-width";
import { show } from "@sd-logic/show/show";
import type { Frame, PageSetup, Setup } from "../messages.js";
import styles from "../page/live.css?raw";
import script from "../page/main.ts?bundle";

const TOOLBAR = html`<nav id="bar">
<button id="pause" aria-pressed="false">Pause</button>
<select id="window" aria-label="How much the plots show">
<option value="5">Last 5 s</option><option value="20" selected>Last 20 s</option><option value="60">Last minute</option>
<option value="Infinity">All that is kept</option></select>
<details id="picker"><summary>Pick plots</summary>
<div class="card"><input id="filter" type="search" placeholder="Filter" aria-label="Filter dimensions"><div id="picks"></div></div>
</details>
<span id="time" class="muted"></span><span id="overruns"></span>
</nav>`;

const TUNING = html`<section id="tuning" class="card" hidden>
<header><h2>Parameters</h2><button id="save" title="A file for --params">Save</button></header>
<fieldset id="params" disabled></fieldset><p id="refusal" class="notice problem" role="alert" hidden></p>
</section>`;

const HELP = html`<footer class="muted">Click a plot to pause there, and drag across it to zoom.
Click a dimension on the graph to plot it. Made by sd-logic, with plots by uPlot.</footer>`;

/** Stands for a number that may yet gain digits. */
const LONG_NUMBER = "-1.23456e-7";

export function documentOf({ title, periodMs, nodes, fields, hidden }: Setup, sample: Frame | undefined): string {
  const dimensions = [...fields, ...hidden.map((name) => ({ name, internal: true }))];
  const data: PageSetup = {
    graph: graphToJson(graphOfLog("The model's graph", { nodes, dimensions })),
    periodMs,
    charts: behavioursIn([{ nodes }]),
    groups: nodes.filter(({ members }) => members),
    fields: fields.map(({ param, ...field }, index) => ({
      ...field,
      valueWidth: valueWidthOf([LONG_NUMBER, `${show(sample?.values[index], 200)}    `]),
      monitor: nodes.find(({ monitor }) => monitor?.margin === field.name)?.monitor,
      integer: param?.integer,
      range: param && (param.range ?? [null, null]),
    })),
  };
  const body = html`<header id="top" data-setup="${JSON.stringify(data)}">
<h1 id="runs"><b>${title}</b><span id="state" role="status">Connecting. This page needs JavaScript.</span></h1>
<p id="failure" class="notice problem" hidden></p>
</header>
${TOOLBAR}
<main><div id="charts">${PLOTS}${HELP}</div><div id="side">${TUNING}${MODEL_PANEL}</div></main>`;
  return pageOf({ title, body, script, styles, connects: true });
}
