import { isDeepStrictEqual } from "node:util";
import { count } from "@sd-logic/show/text";
import { type Outcome, STATISTICS, type Value } from "../case.js";
import type { Grid } from "../cases/grid.js";
import type { SweepOptions, SweepSetting } from "../options.js";
import { measuredColumns, numbersOf } from "./columns.js";

export const BEST = 5;

export interface Objective {
  /** `NAME.STATISTIC`. */
  readonly column: string;
  readonly measure: string;
  /** 1 to minimize, -1 to maximize. */
  readonly sign: number;
}

export function objectiveOf({
  minimize,
  maximize,
  measure = [],
}: Pick<SweepOptions, "minimize" | "maximize" | "measure">): Objective | undefined {
  const given = minimize ?? maximize;
  if (given === undefined) return undefined;
  const sign = minimize === undefined ? -1 : 1;
  const statistic = [measure].flat().includes(given) ? undefined : STATISTICS.find((it) => given.endsWith(`.${it}`));
  return statistic
    ? { column: given, measure: given.slice(0, -statistic.length - 1), sign }
    : { column: `${given}.mean`, measure: given, sign };
}

/** How one setting has done over some cases. */
export class Tally {
  cases = 0;
  failed = 0;
  unscored = 0;
  private scored = 0;
  private sum = 0;
  private worst: number;

  constructor(private readonly sign: number) {
    this.worst = -sign * Infinity;
  }

  /** `value` is NaN if the case gave no number. */
  add(value: number, hasFault: boolean): void {
    this.cases++;
    this.worst = (this.sign > 0 ? Math.max : Math.min)(this.worst, value);
    if (hasFault || Number.isNaN(value)) this.failed++;
    if (Number.isNaN(value)) this.unscored += hasFault ? 0 : 1;
    else {
      this.scored++;
      this.sum += value;
    }
  }

  setting(params: SweepSetting["params"]): SweepSetting {
    const { worst, failed, unscored } = this;
    return { params, score: this.sum / this.scored, worst, failed, unscored };
  }
}

/** Below 0 if `a` is the better setting. A score of NaN is the worst. */
export function compareSettings(a: SweepSetting, b: SweepSetting, sign: number): number {
  const unscored = Number(Number.isNaN(a.score)) - Number(Number.isNaN(b.score));
  return a.failed - b.failed || unscored || sign * (a.score - b.score) || 0;
}

/** Keeps the best settings. It hears the cases in order, so it sums one setting at a time. */
export class Ranking {
  readonly best: SweepSetting[] = [];
  /** How many cases did not fail, but gave no number. */
  unscored = 0;
  private readonly place: number;
  private setting = -1;
  private tally: Tally;

  constructor(
    private readonly grid: Grid,
    private readonly objective: Objective,
    measures: readonly string[],
  ) {
    this.place = measuredColumns(measures).indexOf(objective.column);
    this.tally = new Tally(objective.sign);
  }

  add(index: number, outcome: Outcome): void {
    const { grid, best } = this;
    const { sign } = this.objective;
    if (grid.settingOf(index) !== this.setting) [this.setting, this.tally] = [grid.settingOf(index), new Tally(sign)];
    const value = numbersOf(outcome)[this.place] ?? Number.NaN;
    this.tally.add(value, outcome[2] !== undefined);
    if (Number.isNaN(value) && !outcome[2]) this.unscored++;
    // A setting that an interrupted sweep has only some cases of is not ranked.
    if (this.tally.cases < grid.sources.count) return;
    const unnamed = this.tally.setting({});
    const worse = best.findIndex((it) => compareSettings(unnamed, it, sign) < 0);
    if (worse < 0 && best.length === BEST) return;
    const params = grid.paramsAt(index);
    // Samples of whole numbers may repeat.
    if (best.some((it) => isDeepStrictEqual(it.params, params))) return;
    best.splice(worse < 0 ? best.length : worse, 0, { ...unnamed, params });
    best.splice(BEST);
  }
}

/** The head and the rows of a ranking, for a terminal or a page. */
export function rankingTable(best: readonly SweepSetting[], column: string): [string[], Value[][]] {
  const lacks = best.some(({ unscored }) => unscored > 0);
  const rows = best.map(({ params, score, worst, failed, unscored }) => [
    ...Object.values(params),
    ...[score, worst].map((value) => Number(value.toPrecision(6))),
    ...[failed - unscored, ...(lacks ? [unscored] : [])].map(count),
  ]);
  return [[...Object.keys(best[0]?.params ?? {}), column, "worst", "failed", ...(lacks ? ["no number"] : [])], rows];
}
