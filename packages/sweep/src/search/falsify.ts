// Looks for a run that fails, and records it.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Runner } from "../batch.js";
import { sizeOf } from "../cases/grid.js";
import { seedSources } from "../cases/sources.js";
import { dispatchJobs } from "./dispatch-jobs.js";
import type { JobReport } from "./job.js";
import { Planner } from "./planner.js";
import type { SearchPlan } from "./search-plan.js";

const BUDGET = 1000;

type Found = NonNullable<JobReport["failure"]>;

export interface Falsification {
  readonly runs: number;
  readonly found: Found | undefined;
  readonly reached: ReadonlySet<number>;
  /** For each rule and goal, each margin that was the smallest so far, and how many runs had been spent by then. */
  readonly records: ReadonlyMap<string, readonly (readonly [runs: number, margin: number])[]>;
}

export async function falsify(
  { options, description, axes, settings }: SearchPlan,
  runner: Runner,
  warn: (message: string) => void,
): Promise<Falsification> {
  const { ticks, budget = BUDGET, seed = 0, seeds, signal, onProgress } = options;
  if (seeds !== undefined) seedSources(seeds);
  if (description.varies.length === 0 && axes.every((axis) => sizeOf(axis) === 1))
    warn("the model has no vary, and no parameter has a span or a list, so the search can only try seeds.");
  const reached = new Set<number>();
  const records = new Map<string, [number, number][]>();
  let spent = 0;
  const found = await dispatchJobs({
    planner: new Planner({ seed, axes, seeds }, ticks, budget * ticks, reached),
    runner,
    settings,
    signal,
    onResult({ report, reached: parts = [], warnings = [] }) {
      spent += report.ticks;
      const runs = Math.ceil(spent / ticks);
      for (const part of parts) reached.add(part);
      warnings.forEach(warn);
      for (const [name, text] of report.margins) {
        const [own, margin] = [records.get(name) ?? [], Number(text)];
        const least = own.at(-1)?.[1];
        if (least === undefined || !Object.is(Math.min(least, margin), least))
          records.set(name, [...own, [runs, margin]]);
      }
      onProgress?.({ runs, budget });
    },
  });
  const runs = Math.max(Math.ceil(spent / ticks), found ? 1 : 0);
  return { runs, found, reached, records };
}

/** Runs a failure again from its first tick, into a log. It tells whether there is one. */
export async function recordFailure(
  { options, settings }: SearchPlan,
  { seed, values, choices, fault }: Found,
  runner: Runner,
  path: string,
  warn: (message: string) => void,
): Promise<boolean> {
  const record = { path: resolve(path), force: options.force ?? false };
  const { outcomes } = await runner.run({ settings, cases: [[seed, ...values]], choices, record });
  const [ticks, , again] = outcomes[0] ?? [];
  if (again?.code !== fault.code || again.node !== fault.node)
    warn(
      `the run ${again ? `ended in ${again.code}` : "did not fail"} when it was recorded, so ${path} does not show this failure. The model keeps state outside its dimensions, which \`strict\` may find.`,
    );
  else if (ticks === null) warn(`the run took its thread with it, so ${path} may lack its last ticks.`);
  return existsSync(path);
}
