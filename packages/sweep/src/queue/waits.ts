// Waiting with a time limit, and repeating at an interval.
import { setTimeout } from "node:timers/promises";

const CLEAN_UP_MS = 2000;

/** Calls `step` again and again, `ms` after each has ended, until `signal`. */
export async function repeat(
  ms: number,
  signal: AbortSignal,
  step: () => Promise<void>,
  onError: (error: unknown) => void,
): Promise<void> {
  while (!signal.aborted) {
    await step().catch((error) => signal.aborted || onError(error));
    await setTimeout(ms, undefined, { signal }).catch(() => {});
  }
}

/** Waits for tidying up, but not long, since the server may be gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  await Promise.race([work, setTimeout(CLEAN_UP_MS, undefined, { signal: done.signal })]).catch(() => {});
  done.abort();
}
