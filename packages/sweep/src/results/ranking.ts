import { type Outcome, STATISTICS } from "../batch.js";
import type { Grid } from "../cases/grid.js";
import type { SweepOptions, SweepSetting } from "../options.js";
import { measuredColumns, numbersOf } from "./columns.js";

const BEST = 5;

export interface Objective {
  /** `NAME.STATISTIC`. */
  readonly column: string;
  readonly measure: string;
  /** 1 to minimize, -1 to maximize. */
  readonly sign: number;
}

export function objectiveOf({ minimize, maximize, measure = [] }: SweepOptions): Objective | undefined {
  const given = minimize ?? maximize;
  if (given === undefined) return undefined;
  const sign = minimize === undefined ? -1 : 1;
  const statistic = [measure].flat().includes(given) ? undefined : STATISTICS.find((it) => given.endsWith(`.${it}`));
  return statistic
    ? { column: given, measure: given.slice(0, -statistic.length - 1), sign }
    : { column: `${given}.mean`, measure: given, sign };
}

/** Keeps the best settings. It hears the cases in order, so it sums one setting at a time. */
export class Ranking {
  readonly best: SweepSetting[] = [];
  private readonly place: number;
  private tally = { setting: -1, seen: 0, scored: 0, sum: 0 };

  constructor(
    private readonly grid: Grid,
    private readonly objective: Objective,
    measures: readonly string[],
  ) {
    this.place = measuredColumns(measures).indexOf(objective.column);
  }

  add(index: number, outcome: Outcome): void {
    const { grid, best, objective } = this;
    const setting = grid.settingOf(index);
    if (setting !== this.tally.setting) this.tally = { setting, seen: 0, scored: 0, sum: 0 };
    const { tally } = this;
    const value = outcome[2] ? undefined : numbersOf(outcome)[this.place];
    if (value !== undefined && !Number.isNaN(value)) {
      tally.scored++;
      tally.sum += value;
    }
    // A setting that an interrupted sweep has only some cases of is not ranked.
    if (++tally.seen < grid.sources.count) return;
    const score = tally.sum / tally.scored;
    const failed = tally.seen - tally.scored;
    if (Number.isNaN(score)) return;
    const worse = best.findIndex((it) => (failed - it.failed || objective.sign * (score - it.score)) < 0);
    if (worse < 0 && best.length === BEST) return;
    best.splice(worse < 0 ? best.length : worse, 0, { params: grid.paramsAt(index), score, failed });
    best.splice(BEST);
  }
}
