// Checks the options of a search against its model.
import type { Settings } from "../batch.js";
import type { Value } from "../case.js";
import { type Axis, axesOf } from "../cases/grid.js";
import type { SweepSetting } from "../options.js";
import type { Description } from "../pool/messages.js";
import type { Pool } from "../pool/pool.js";
import { type Objective, objectiveOf } from "../results/ranking.js";
import { type ParamsReader, pathOf, settingsOf } from "../sweep-plan.js";
import type { SearchOptions } from "./options.js";

/** A search that has been checked against its model. */
export interface SearchPlan {
  readonly file: string;
  readonly options: SearchOptions;
  readonly description: Description;
  /** The parameters that it was given, with or without a choice of values. */
  readonly axes: readonly Axis[];
  readonly settings: Settings;
  /** What it tunes for, if it does. */
  readonly objective: Objective | undefined;
}

/** Each value once, and numbers in order, so that neighbours are alike. */
function tidied(axis: Axis): Axis {
  const values = [...new Set(axis.values)];
  return { ...axis, values: typeof values[0] === "number" ? values.sort((a, b) => Number(a) - Number(b)) : values };
}

export async function planSearch(options: SearchOptions, pool: Pool, readParams?: ParamsReader): Promise<SearchPlan> {
  const description = await pool.describe();
  const axes = axesOf(readParams ? readParams(description.params) : options.params, description.integers).map(tidied);
  const objective = objectiveOf(options);
  const settings = { ...settingsOf(options, axes, objective), margins: objective !== undefined };
  await pool.check({ settings, values: axes.map(({ values }) => values), runs: "search" });
  return { file: pathOf(options.file), options, description, axes, settings, objective };
}

export const paramsOf = ({ axes }: SearchPlan, values: readonly Value[]): SweepSetting["params"] =>
  Object.fromEntries(axes.map(({ name }, i) => [name, values[i] as Value]));
