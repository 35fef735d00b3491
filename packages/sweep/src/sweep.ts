import type { Runner } from "./batch.js";
import { briefOf, type ParamsReader, pathOf } from "./brief.js";
import { checkOptions } from "./check-options.js";
import { conduct } from "./conduct.js";
import type { SweepOptions, SweepResult } from "./options.js";
import { Pool } from "./pool/pool.js";
import { QueueRunner } from "./queue/runner.js";
import { Server } from "./queue/server.js";
import { formatOf } from "./results/output.js";

/** `sweep`, for the command. */
export async function sweepWith(options: SweepOptions, readParams?: ParamsReader): Promise<SweepResult> {
  checkOptions(options);
  const { out, queue, onWarning = console.warn } = options;
  if (out !== undefined) formatOf(out);
  const server = queue === undefined ? undefined : await Server.at(queue);
  const pool = new Pool(pathOf(options.file), options);
  let runner: Runner = pool;
  try {
    const brief = await briefOf(options, pool, readParams);
    if (server) {
      await pool.close();
      runner = new QueueRunner(server, brief, onWarning);
    }
    return await conduct(brief, runner, onWarning);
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
