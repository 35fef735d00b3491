// A search's results as a page.
import { html, type Markup } from "@sd-logic/report/document/markup";
import { count } from "@sd-logic/show/text";
import type { Value } from "../case.js";
import { type Axis, sizeOf } from "../cases/grid.js";
import type { Objective } from "../results/ranking.js";
import type { Falsification } from "../search/falsify.js";
import type { SearchResult } from "../search/options.js";
import type { SearchPlan } from "../search/search-plan.js";
import type { TuningTrial } from "../search/tune.js";
import { searchVerdict } from "../search/verdict.js";
import { short } from "./bins.js";
import { bestSection, coverageSection, failureBox, section, table, writePage } from "./layout.js";
import { type Dot, scatter } from "./scatter.js";

/** The most trials that a page shows. */
const MAX_TRIALS = 1000;

const settingText = (params: Readonly<Record<string, Value>>): string =>
  Object.entries(params)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

const plotsSection = (title: string, key: string, plots: readonly Markup[]): Markup | undefined =>
  plots[0] && section(title, html`<p class="muted">${key}</p><div class="plots">${plots}</div>`);

export function writeSearchPage(
  path: string,
  { file }: SearchPlan,
  result: SearchResult,
  records: Falsification["records"],
): void {
  const { failure, runs, margins } = result;
  const plots = Object.keys(margins).map((name) => {
    const dots = (records.get(name) ?? []).map(
      ([x, y]): Dot => ({ x, y, text: `${short(y)} after ${count(x)} runs`, kind: y < 0 ? "failed" : undefined }),
    );
    return scatter(`${name}/margin`, "runs", dots, { stepsTo: runs, zero: true });
  });
  const setting = failure && settingText({ seed: failure.seed, ...failure.params });
  writePage(path, `Search of ${file}`, searchVerdict(result, false), [
    failure && section("Failure", failureBox({ ...failure, message: `${failure.message}\nThe run has ${setting}.` })),
    plotsSection("Margins", "The smallest so far. A run fails below 0.", plots),
    coverageSection(result),
  ]);
}

interface Column {
  readonly name: string;
  readonly isMargin?: boolean;
  of(trial: TuningTrial): number | undefined;
}

export function writeTuningPage(
  path: string,
  { file, axes, settings, description }: SearchPlan,
  objective: Objective,
  result: SearchResult,
  all: readonly TuningTrial[],
): void {
  const isBest = ({ params }: TuningTrial): boolean => params === result.best[0]?.params;
  const trials = [...all.entries()].filter(([i, trial]) => i < MAX_TRIALS || isBest(trial));
  const score: Column = { name: objective.column, of: ({ score }) => score };
  const margins = description.monitors.map(
    (name): Column => ({ name: `${name}/margin`, isMargin: true, of: ({ margins }) => margins[name] }),
  );
  const measures = settings.measures
    .map((name, i): Column => ({ name: `${name}.mean`, of: ({ means }) => means[i] }))
    .filter(({ name }) => name !== score.name);

  function plotOf({ name, isMargin, of }: Column, axis?: Axis): Markup {
    const labels = axis && typeof axis.values[0] !== "number" ? axis.values.map(String) : undefined;
    const dots = trials.map(([i, trial]): Dot => {
      const [value, y] = [axis ? trial.params[axis.name] : i + 1, of(trial) ?? Number.NaN];
      const kind = trial.failed > 0 ? "failed" : isBest(trial) ? "best" : undefined;
      const text = `Trial ${i + 1}, ${settingText(trial.params)}: ${short(y)}`;
      return { x: labels ? labels.indexOf(`${value}`) : Number(value), y, text, kind };
    });
    return scatter(name, axis?.name ?? "trial", dots, { labels, zero: isMargin ?? false });
  }

  const chosen = axes.filter((axis) => sizeOf(axis) > 1);
  const plotsOf = (columns: readonly Column[]): Markup[] =>
    columns.flatMap((column) => [plotOf(column), ...chosen.map((axis) => plotOf(column, axis))]);
  const others = [...margins, ...measures];
  const head = ["trial", ...chosen.map(({ name }) => name), score.name, "worst", "failed", "error"];
  const rows = trials.map(([i, trial]) => [
    i + 1,
    ...chosen.map(({ name }) => trial.params[name] as Value),
    ...[trial.score, trial.worst].map(short),
    trial.failed - trial.unscored,
    trial.errors.join(", "),
    ...others.map(({ of }) => short(of(trial) ?? "")),
  ]);
  writePage(path, `Tuning of ${file}`, searchVerdict(result, true), [
    bestSection(result.best, objective.column),
    plotsSection(
      "Measures",
      "A dot is one setting's mean over the seeds. It is green for the best, and red if a run failed. Point at one for its numbers.",
      plotsOf([score, ...measures]),
    ),
    plotsSection("Margins", "A dot is one setting's smallest margin on any seed.", plotsOf(margins)),
    coverageSection(result),
    section(
      all.length > MAX_TRIALS ? `The first ${count(MAX_TRIALS)} trials, and the best` : "Trials",
      table([...head, ...others.map(({ name }) => name)], rows),
    ),
  ]);
}
