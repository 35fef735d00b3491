// A sweep's results as one HTML file, with no script.
import { writeFileSync } from "node:fs";
import { html, Markup } from "@sd-logic/report/document/markup";
import { count } from "@sd-logic/show/text";
import { type Outcome, STATISTICS } from "../batch.js";
import { writing } from "../errors.js";
import type { SweepResult, SweepRow } from "../options.js";
import { measuredColumns, numbersOf, rowOf } from "../results/columns.js";
import type { Output } from "../results/output.js";
import type { SweepPlan } from "../sweep-plan.js";
import { type Bins, binsOf, short } from "./bins.js";
import styles from "./page.css?raw";
import { plot, Spread } from "./plot.js";

const MAX_ROWS = 1000;

interface Axis {
  readonly bins: Bins;
  /** For each bin, 100 for a case that failed and 0 for one that passed. */
  readonly failed: readonly Spread[];
  /** For each measured column and each bin, the cases that passed. */
  readonly measured: readonly (readonly Spread[])[];
}

const table = (head: readonly string[], rows: readonly (readonly string[])[]): Markup =>
  html`<div class="table"><table><tr>${head.map((name) => html`<th>${name}</th>`)}</tr>
${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</table></div>`;

const section = (title: string, content: Markup | Markup[]): Markup =>
  html`<section><h2>${title}</h2>${content}</section>\n`;

export class PageOutput implements Output {
  private readonly axes: readonly Axis[];
  private readonly measured: readonly string[];
  private readonly rows: SweepRow[] = [];

  constructor(
    private readonly path: string,
    private readonly plan: SweepPlan,
    private readonly columns: readonly string[],
  ) {
    this.measured = measuredColumns(plan.settings.measures);
    this.axes = binsOf(plan.grid).map((bins) => {
      const spreads = (): Spread[] => bins.labels.map(() => new Spread());
      return { bins, failed: spreads(), measured: this.measured.map(spreads) };
    });
  }

  add(from: number, outcomes: readonly Outcome[]): void {
    for (const [i, outcome] of outcomes.entries()) {
      if (this.rows.length < MAX_ROWS) this.rows.push(rowOf(this.plan.grid, this.columns, from + i, outcome));
      const numbers = outcome[2] ? [] : numbersOf(outcome);
      for (const { bins, failed, measured } of this.axes) {
        const bin = bins.binOf(from + i);
        failed[bin]?.add(outcome[2] ? 100 : 0);
        for (const [column, value] of numbers.entries()) measured[column]?.[bin]?.add(value);
      }
    }
  }

  private failures({ failures }: SweepResult): Markup {
    const kinds = failures.map(
      ({ code, node, count: cases, message, command }) =>
        html`<div class="failure"><h3>${count(cases)} × ${code}${node ? ` at ${node}` : ""}</h3>${message.split("\n").map((line) => html`<p>${line}</p>`)}<code>${command}</code></div>`,
    );
    const plots = this.axes.map(({ bins, failed }) => plot("% failed", bins, failed, false));
    return section("Failures", html`${kinds}<div class="plots bad">${plots}</div>`);
  }

  private best({ best }: SweepResult): Markup {
    const { objective, settings } = this.plan;
    const rows = best.map(({ params, score, failed }) => [
      ...settings.params.map((name) => `${params[name]}`),
      `${Number(score.toPrecision(6))}`,
      count(failed),
    ]);
    return section("Best settings", table([...settings.params, `${objective?.column}`, "failed"], rows));
  }

  /** The buttons show one statistic's plots at a time, by CSS alone. */
  private plots(): Markup {
    const first = this.plan.objective?.column.split(".").at(-1) ?? "mean";
    const buttons = STATISTICS.map(
      (it) =>
        html`<input type="radio" name="statistic" id="${it}"${it === first ? " checked" : ""}><label for="${it}">${it}</label>`,
    );
    const groups = STATISTICS.map((it) => {
      const plots = this.measured.flatMap((column, i) =>
        column.endsWith(`.${it}`) ? this.axes.map(({ bins, measured }) => plot(column, bins, measured[i] ?? [])) : [],
      );
      return html`<div class="plots statistic ${it}">${plots}</div>`;
    });
    const key = html`<p class="muted">A dot is the mean of the cases that passed, and its bar is their range. Point at one for its numbers.</p>`;
    return section("Measures", html`${key}${buttons}${groups}`);
  }

  private cases({ finished }: SweepResult): Markup {
    const { columns, rows, measured } = this;
    const cells = rows.map((row) =>
      columns.map((column) => (measured.includes(column) ? short(row[column] ?? "") : `${row[column] ?? ""}`)),
    );
    const title = finished > rows.length ? `The first ${count(rows.length)} cases. A CSV file has them all` : "Cases";
    return section(title, table(columns, cells));
  }

  finish(result: SweepResult): void {
    const { cases, finished, failed, best } = result;
    if (finished === 0) return;
    const { file } = this.plan;
    const stopped = finished < cases ? `Stopped after ${count(finished)} of ` : "";
    const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>Sweep of ${file} · sd-logic</title>
<style>${new Markup(styles)}</style>
</head>
<body>
<h1>Sweep of ${file} <span class="muted">${stopped}${count(cases)} ${cases === 1 ? "case" : "cases"}, ${failed > 0 ? count(failed) : "none"} failed</span></h1>
${failed > 0 ? this.failures(result) : ""}${best.length > 0 ? this.best(result) : ""}${this.measured.length > 0 ? this.plots() : ""}${this.cases(result)}</body>
</html>
`;
    writing(this.path, () => writeFileSync(this.path, page.source));
  }
}
