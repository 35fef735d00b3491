// Hands out the planner's jobs, and takes in their reports in order.
import type { Signal } from "@sd-logic/core/internal";
import type { BatchResult, Runner, Settings } from "../batch.js";
import type { Fault } from "../case.js";
import { refusal } from "../errors.js";
import type { JobReport, SearchJob } from "./job.js";
import type { Planner } from "./planner.js";

/** How often to look at the signal, and at whether the runner has more threads. */
const LOOK_MS = 100;

type JobResult = BatchResult & { readonly report: JobReport };

export interface JobDispatch {
  readonly planner: Planner;
  readonly runner: Runner;
  readonly settings: Settings;
  readonly signal: Signal | undefined;
  /** Hears each result before the planner does. */
  onResult(result: JobResult): void;
}

interface Pending {
  readonly job: SearchJob;
  sent?: true;
  settled?: () => JobResult;
}

/** A job that takes its thread with it is run again, up to the trial that did it. */
async function perform(search: JobDispatch, job: SearchJob): Promise<JobResult> {
  const { runner, settings } = search;
  const result = await runner.run({ settings, cases: [], search: job });
  if (result.report) return { ...result, report: result.report };
  const crash = { trial: result.offset, fault: result.outcomes[0]?.[2] as Fault };
  if (job.crash && crash.trial >= job.crash.trial)
    throw refusal(`a thread of the search ended. ${crash.fault.message}`);
  return perform(search, { ...job, crash });
}

/** Resolves with the first failure, or with nothing when the budget is spent or the signal has come. */
export async function dispatchJobs(search: JobDispatch): Promise<JobReport["failure"]> {
  const { planner, runner, signal, onResult } = search;
  const pending: Pending[] = [];
  let running = 0;
  let wake = (): void => {};

  function send(entry: Pending): void {
    const settle = (settled: NonNullable<Pending["settled"]>): void => {
      entry.settled = settled;
      running--;
      wake();
    };
    entry.sent = true;
    running++;
    perform(search, entry.job).then(
      (result) => settle(() => result),
      (error) =>
        settle(() => {
          throw error;
        }),
    );
  }

  const timer = setInterval(() => wake(), LOOK_MS);
  try {
    while (!signal?.aborted) {
      for (let job = planner.next(); job; job = planner.next()) pending.push({ job });
      const [oldest] = pending;
      if (!oldest) break;
      if (oldest.settled) {
        const result = oldest.settled();
        pending.shift();
        onResult(result);
        if (result.report.failure) return result.report.failure;
        planner.absorb(oldest.job, result.report);
        continue;
      }
      // Half the slots are for batches that wait. A job that waited would be wasted if the one before it failed.
      for (const entry of pending) if (!entry.sent && running < Math.ceil(runner.slots / 2)) send(entry);
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    return undefined;
  } finally {
    clearInterval(timer);
  }
}
