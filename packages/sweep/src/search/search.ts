import { writeFileSync } from "node:fs";
import type { Runner } from "../batch.js";
import { checkSearchOptions } from "../check-options.js";
import { splitParts } from "../coverage/summary.js";
import { onceEach, writing } from "../errors.js";
import { writeSearchPage, writeTuningPage } from "../page/search-page.js";
import { Pool } from "../pool/pool.js";
import { QueueRunner } from "../queue/runner.js";
import { Server } from "../queue/server.js";
import { BEST, compareSettings, type Objective } from "../results/ranking.js";
import type { ParamsReader } from "../sweep-plan.js";
import { pathOf } from "../sweep-plan.js";
import { falsify, recordFailure } from "./falsify.js";
import type { SearchOptions, SearchResult } from "./options.js";
import { type OutFiles, outFilesOf, prepareOutFiles } from "./out-files.js";
import { paramsOf, planSearch, type SearchPlan } from "./search-plan.js";
import { tune } from "./tune.js";

interface Search {
  readonly plan: SearchPlan;
  readonly files: OutFiles;
  /** What runs the search, and this machine's threads, which record a failure. */
  readonly runner: Runner;
  readonly pool: Pool;
  warn(message: string): void;
}

async function searchForFailure({ plan, files: { log, page }, runner, pool, warn }: Search): Promise<SearchResult> {
  const { runs, found, reached, records } = await falsify(plan, runner, warn);
  const stopped = !found && (plan.options.signal?.aborted ?? false);
  const isRecorded = found && log && (await recordFailure(plan, found, pool, log, warn));
  const margins = plan.description.monitors.flatMap((name) => {
    const last = records.get(name)?.at(-1);
    return last ? [[name, last[1]]] : [];
  });
  const result: SearchResult = {
    runs,
    stopped,
    failure: found && { node: undefined, ...found.fault, seed: found.seed, params: paramsOf(plan, found.values) },
    margins: Object.fromEntries(margins),
    best: [],
    ...splitParts(plan.description.parts, reached),
    written: [...(isRecorded ? [log] : []), ...(page ? [page] : [])],
  };
  if (page) writeSearchPage(page, plan, result, records);
  return result;
}

async function searchForBest({ plan, files, runner, warn }: Search, objective: Objective): Promise<SearchResult> {
  const { runs, trials, reached } = await tune(plan, objective, runner, warn);
  const ranked = trials.toSorted((a, b) => compareSettings(a, b, objective.sign));
  const [first] = ranked;
  const page = first && files.page;
  const params = first && !Number.isNaN(first.score) ? files.params : undefined;
  if (first && Number.isNaN(first.score))
    warn(`no setting gave a number for ${objective.column}, so none is the best.`);
  const result: SearchResult = {
    runs,
    stopped: plan.options.signal?.aborted ?? false,
    failure: undefined,
    margins: first?.margins ?? {},
    best: ranked.slice(0, BEST).map(({ margins, means, errors, ...setting }) => setting),
    ...splitParts(plan.description.parts, reached),
    written: [params ?? [], page ?? []].flat(),
  };
  if (params) writing(params, () => writeFileSync(params, `${JSON.stringify(first?.params, null, 2)}\n`));
  if (page) writeTuningPage(page, plan, objective, result, trials);
  return result;
}

/** `search`, for the command, which reads `--params` from `paramsFile`, and writes its find even with no `--out`. */
export async function searchWith(
  options: SearchOptions,
  command?: { readonly readParams: ParamsReader; readonly paramsFile: string | undefined },
): Promise<SearchResult> {
  checkSearchOptions(options);
  const { queue, onWarning = console.warn } = options;
  const files = outFilesOf(options, command !== undefined);
  const server = queue === undefined ? undefined : await Server.at(queue);
  const pool = new Pool(pathOf(options.file), options);
  let runner: Runner = pool;
  try {
    const plan = await planSearch(options, pool, command?.readParams);
    prepareOutFiles(files, [plan.description.sources, command?.paramsFile ?? []].flat());
    if (server) runner = new QueueRunner(server, plan, onWarning);
    const search = { plan, files, runner, pool, warn: onceEach(onWarning) };
    return await (plan.objective ? searchForBest(search, plan.objective) : searchForFailure(search));
  } finally {
    await Promise.all(Array.from(new Set([runner, pool]), (it) => it.close()));
  }
}

/**
 * Looks for a run that fails, by choosing each `vary` and each parameter that has a span or a list. With `minimize` or
 * `maximize` it tunes those parameters instead. It calls no output and no hook, and writes only what `out` names. The
 * promise rejects, with `Invalid_argument`, only if the search cannot begin or go on.
 */
export const search = (options: SearchOptions): Promise<SearchResult> => searchWith(options);
