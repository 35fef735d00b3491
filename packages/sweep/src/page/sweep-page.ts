// A sweep's results as a page.
import { html, type Markup } from "@sd-logic/report/document/markup";
import { count } from "@sd-logic/show/text";
import { type Outcome, STATISTICS } from "../case.js";
import type { SweepResult, SweepRow } from "../options.js";
import { measuredColumns, numbersOf, rowOf } from "../results/columns.js";
import { failedText } from "../results/failures.js";
import type { Output } from "../results/output.js";
import type { SweepPlan } from "../sweep-plan.js";
import { type Bins, binsOf, short } from "./bins.js";
import { bestSection, coverageSection, failureBox, section, table, writePage } from "./layout.js";
import { plot, Spread } from "./plot.js";

const MAX_ROWS = 1000;

interface Axis {
  readonly bins: Bins;
  /** For each bin, 100 for a case that failed and 0 for one that passed. */
  readonly failed: readonly Spread[];
  /** For each measured column and each bin, the cases that passed. */
  readonly measured: readonly (readonly Spread[])[];
}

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
    const kinds = failures.map((kind) => failureBox(kind, `${count(kind.count)} × `));
    const plots = this.axes.map(({ bins, failed }) => plot("% failed", bins, failed, false));
    return section("Failures", html`${kinds}<div class="plots bad">${plots}</div>`);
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
    const { file, objective } = this.plan;
    const stopped = finished < cases ? `Stopped after ${count(finished)} of ` : "";
    const verdict = `${stopped}${count(cases)} ${cases === 1 ? "case" : "cases"}, ${failedText(result, objective?.column)}`;
    writePage(this.path, `Sweep of ${file}`, verdict, [
      failed > 0 && this.failures(result),
      objective && bestSection(best, objective.column),
      coverageSection(result),
      this.measured.length > 0 && this.plots(),
      this.cases(result),
    ]);
  }
}
