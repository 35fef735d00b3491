// Tunes parameters: runs each setting that the tuner chooses on all the seeds, as cases of a sweep.
import { count } from "@sd-logic/show/text";
import type { Runner } from "../batch.js";
import { type Outcome, STATISTICS } from "../case.js";
import { sizeOf } from "../cases/grid.js";
import { seedSources } from "../cases/sources.js";
import { refusal } from "../errors.js";
import type { SweepSetting } from "../options.js";
import { measuredColumns, numbersOf } from "../results/columns.js";
import { type Objective, Tally } from "../results/ranking.js";
import { dispatch } from "../schedule/dispatch.js";
import { ReorderBuffer } from "../schedule/reorder-buffer.js";
import { paramsOf, type SearchPlan } from "./search-plan.js";
import { Tuner } from "./tuner.js";

/** How one setting did on all the seeds. */
export interface TuningTrial extends SweepSetting {
  /** The smallest margin of each rule and goal that was judged. */
  readonly margins: Readonly<Record<string, number>>;
  /** For each of the search's measures, the mean of the runs' means. */
  readonly means: readonly number[];
  /** The codes of its failures. */
  readonly errors: readonly string[];
}

export interface Tuning {
  readonly runs: number;
  readonly trials: readonly TuningTrial[];
  readonly reached: ReadonlySet<number>;
}

function trialOf(
  { settings: { measures }, description: { monitors } }: SearchPlan,
  { column, sign }: Objective,
  params: SweepSetting["params"],
  outcomes: readonly Outcome[],
): TuningTrial {
  const columns = measuredColumns(measures);
  const rows = outcomes.map(numbersOf);
  const numbersAt = (place: number): number[] => rows.flatMap((row) => row[place] ?? []);
  const tally = new Tally(sign);
  for (const [i, row] of rows.entries())
    tally.add(row[columns.indexOf(column)] ?? Number.NaN, outcomes[i]?.[2] !== undefined);
  const margins = monitors.flatMap((name, i) => {
    const all = numbersAt(columns.length + i);
    return all.length > 0 ? [[name, all.reduce((a, b) => Math.min(a, b))]] : [];
  });
  const means = measures.map((_, i) => {
    const all = numbersAt(i * STATISTICS.length + STATISTICS.indexOf("mean"));
    return all.reduce((sum, value) => sum + value, 0) / all.length;
  });
  const errors = [...new Set(outcomes.flatMap(([, , fault]) => fault?.code ?? []))];
  return { ...tally.setting(params), margins: Object.fromEntries(margins), means, errors };
}

export async function tune(
  plan: SearchPlan,
  objective: Objective,
  runner: Runner,
  warn: (message: string) => void,
): Promise<Tuning> {
  const { options, axes, settings, description } = plan;
  const seeds = seedSources(options.seeds);
  const chosen = axes.filter((axis) => sizeOf(axis) > 1).length;
  if (chosen === 0) throw refusal("there is nothing to tune. Give a parameter a span or a list, such as kp=0..2.");
  const { budget = (10 + 20 * chosen) * seeds.count, seed = 0, signal, onProgress } = options;
  if (budget < seeds.count)
    throw refusal(`a \`budget\` of ${count(budget)} is too small to run one setting on ${count(seeds.count)} seeds.`);
  const tuner = new Tuner(axes, description.params, objective.sign, Math.floor(budget / seeds.count), seed);
  const trials: TuningTrial[] = [];
  const reached = new Set<number>();
  let runs = 0;

  for (let round = tuner.round(); round.length > 0 && !signal?.aborted; round = tuner.round()) {
    const places = round;
    const values = places.map((x) => tuner.valuesAt(x));
    const valuesAt = (index: number): (typeof values)[number] => values[Math.floor(index / seeds.count)] ?? [];
    let outcomes: Outcome[] = [];
    const buffer = new ReorderBuffer(places.length * seeds.count, (from, more) => {
      for (const [i, outcome] of more.entries()) {
        if (outcomes.push(outcome) < seeds.count) continue;
        const trial = trialOf(plan, objective, paramsOf(plan, valuesAt(from + i)), outcomes);
        tuner.add(places[Math.floor((from + i) / seeds.count)] ?? [], trial);
        trials.push(trial);
        outcomes = [];
      }
    });
    await dispatch({
      buffer,
      runner,
      signal,
      batchOf: ([from, to]) => ({
        settings,
        cases: Array.from({ length: to - from }, (_, i) => [seeds.at((from + i) % seeds.count), ...valuesAt(from + i)]),
      }),
      onPart(from, part) {
        buffer.add(from, part.outcomes);
        for (const index of part.reached ?? []) reached.add(index);
        part.warnings?.forEach(warn);
        runs += part.outcomes.length;
        onProgress?.({ runs, budget });
      },
    });
  }
  return { runs, trials, reached };
}
