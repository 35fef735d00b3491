// Checks the options of a sweep against its model, and works out its cases.
import { fileURLToPath } from "node:url";
import type { Settings } from "./batch.js";
import type { Value } from "./case.js";
import { type Axis, Grid } from "./cases/grid.js";
import { findLogs } from "./cases/logs.js";
import { logSources, seedSources } from "./cases/sources.js";
import { refusal } from "./errors.js";
import type { SweepOptions } from "./options.js";
import type { Description } from "./pool/messages.js";
import type { Pool } from "./pool/pool.js";
import { type Objective, objectiveOf } from "./results/ranking.js";

export const TIMEOUT_MS = 60_000;

/** A sweep that has been checked against its model. */
export interface SweepPlan {
  readonly file: string;
  readonly options: SweepOptions;
  readonly description: Description;
  readonly grid: Grid;
  readonly settings: Settings;
  readonly objective: Objective | undefined;
  /** The files that it reads. */
  readonly inputs: readonly string[];
}

/** Gives the `params` option from the model's defaults, for a caller whose values are text until their types are known. */
export type ParamsReader = (defaults: Readonly<Record<string, Value>>) => SweepOptions["params"];

export function pathOf(file: SweepOptions["file"]): string {
  const text = typeof file === "string" ? file : file.href;
  return text.startsWith("file:") ? fileURLToPath(text) : text;
}

export const settingsOf = (
  options: Pick<SweepOptions, "measure" | "ticks" | "simulated" | "strict" | "tolerance" | "runTasks" | "timeoutMs">,
  axes: readonly Axis[],
  objective: Objective | undefined,
): Settings => ({
  params: axes.map(({ name }) => name),
  measures: [...new Set([options.measure ?? [], objective?.measure ?? []].flat())],
  ticks: options.ticks ?? 0,
  simulated: options.simulated ?? false,
  strict: options.strict ?? false,
  tolerance: options.tolerance ?? 0,
  runTasks: options.runTasks || undefined,
  timeoutMs: options.timeoutMs ?? TIMEOUT_MS,
});

export async function planSweep(options: SweepOptions, pool: Pool, readParams?: ParamsReader): Promise<SweepPlan> {
  const logs = options.logs === undefined ? undefined : await findLogs([options.logs].flat());
  const sources = logs ? logSources(logs) : seedSources(options.seeds);
  // Too many seeds are refused before the model loads.
  new Grid(sources, {});
  const description = await pool.describe();
  const params = readParams ? readParams(description.params) : options.params;
  const grid = new Grid(sources, { ...options, params }, description.integers);
  if (options.record && grid.total > 1)
    throw refusal("`record` needs a sweep of one case: one seed and one value of each parameter.");
  const objective = objectiveOf(options);
  const settings = settingsOf(options, grid.axes, objective);
  await pool.check({ settings, values: grid.axes.map(({ values }) => values), runs: logs ? "logs" : "seeds" });
  const inputs = [...description.sources, ...(logs ?? []).map(({ path }) => path)];
  return { file: pathOf(options.file), options, description, grid, settings, objective, inputs };
}
