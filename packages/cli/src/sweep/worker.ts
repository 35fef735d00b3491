import { work } from "@sd-logic/sweep/internal";
import { count } from "../output/outcome.js";
import { showStatus } from "../output/status.js";
import { onWarning, type PoolFlags, runUntilStopped } from "./shared.js";
import { cases } from "./summary.js";

export interface WorkerFlags extends PoolFlags {
  readonly queue: string;
  readonly logs?: string;
}

export const run = (file: string, { memory, ...same }: WorkerFlags): Promise<never> =>
  runUntilStopped(async (signal) => {
    let finished = 0;
    const hide = showStatus(() => [`Ran ${cases(finished)}`]);
    await work({
      ...same,
      file,
      memoryMb: memory,
      signal,
      onWarning,
      onReady: ({ server, code, threads }) =>
        console.error(
          `Waiting for cases on ${server}, with ${count(threads, "thread")}. The code's fingerprint is ${code}.`,
        ),
      onCases: (more) => {
        finished += more;
      },
    }).finally(hide);
    console.error(`Stopped after ${cases(finished)}.`);
  });
