import type { Runner } from "./batch.js";
import { checkSweepOptions } from "./check-options.js";
import type { SweepOptions, SweepResult } from "./options.js";
import { Pool } from "./pool/pool.js";
import { QueueRunner } from "./queue/runner.js";
import { Server } from "./queue/server.js";
import { formatOf } from "./results/output.js";
import { runSweep } from "./run-sweep.js";
import { type ParamsReader, pathOf, planSweep } from "./sweep-plan.js";

/** `sweep`, for the command. */
export async function sweepWith(options: SweepOptions, readParams?: ParamsReader): Promise<SweepResult> {
  checkSweepOptions(options);
  const { out, queue, onWarning = console.warn } = options;
  if (out !== undefined) formatOf(out);
  const server = queue === undefined ? undefined : await Server.at(queue);
  const pool = new Pool(pathOf(options.file), options);
  let runner: Runner = pool;
  try {
    const plan = await planSweep(options, pool, readParams);
    if (server) {
      await pool.close();
      runner = new QueueRunner(server, plan, onWarning);
    }
    return await runSweep(plan, runner, onWarning);
  } finally {
    await runner.close();
  }
}

/**
 * Runs a model for every combination of seeds, or logs, and parameter values, on all cores. It calls no output and no
 * hook. A case that fails is a row, and is counted in the result. The promise rejects, with `Invalid_argument`, only
 * if the sweep cannot begin or go on.
 */
export const sweep = (options: SweepOptions): Promise<SweepResult> => sweepWith(options);
