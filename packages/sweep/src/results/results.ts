// Gathers a sweep's result, and writes its file.
import { type Outcome, STATISTICS } from "../case.js";
import { splitParts } from "../coverage/summary.js";
import type { SweepResult } from "../options.js";
import { PageOutput } from "../page/sweep-page.js";
import type { SweepPlan } from "../sweep-plan.js";
import { columnsOf, numbersOf, rowOf } from "./columns.js";
import { CsvOutput } from "./csv.js";
import { Failures } from "./failures.js";
import { formatOf, type Output } from "./output.js";
import { Ranking } from "./ranking.js";
import { commandOf } from "./reproduce.js";

/** Makes all that a sweep gives from its outcomes, which it hears in order and does not keep. */
export class Results {
  /** The indexes of the parts that some case has reached. */
  readonly reached: Set<number> = new Set();
  private readonly columns: readonly string[];
  private readonly failures = new Failures();
  private readonly ranking: Ranking | undefined;
  private readonly output: Output | undefined;
  /** The places of the measures that no case has had a number for. */
  private blank: readonly number[];
  private finished = 0;

  constructor(private readonly plan: SweepPlan) {
    const { grid, objective, settings, options } = plan;
    const { out } = options;
    this.columns = columnsOf(grid, settings.measures);
    this.ranking = objective && new Ranking(grid, objective, settings.measures);
    this.blank = [...settings.measures.keys()];
    if (out)
      this.output =
        formatOf(out) === "csv" ? new CsvOutput(out, grid, this.columns) : new PageOutput(out, plan, this.columns);
  }

  add(from: number, outcomes: readonly Outcome[]): void {
    const { grid, options } = this.plan;
    this.output?.add(from, outcomes);
    this.finished += outcomes.length;
    for (const [i, outcome] of outcomes.entries()) {
      this.failures.add(from + i, outcome);
      this.ranking?.add(from + i, outcome);
      if (this.blank.length > 0)
        this.blank = this.blank.filter((place) => numbersOf(outcome)[place * STATISTICS.length] === undefined);
      options.onRow?.(rowOf(grid, this.columns, from + i, outcome));
    }
  }

  finish(warn: (message: string) => void): SweepResult {
    const { plan, finished } = this;
    const failures = this.failures.list((example) =>
      commandOf(plan, plan.grid.labelAt(example.index), plan.grid.paramsAt(example.index), example),
    );
    const failed = failures.reduce((sum, { count }) => sum + count, 0);
    const { best = [], unscored = 0 } = this.ranking ?? {};
    const parts = splitParts(plan.description.parts, this.reached);
    const result = { cases: plan.grid.total, finished, failed, failures, best, unscored, ...parts };
    for (const place of failed < finished ? this.blank : [])
      warn(`"${plan.settings.measures[place]}" was never a number or a boolean, so its columns are empty.`);
    this.output?.finish(result);
    return result;
  }
}
