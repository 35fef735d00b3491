// Polls, which works however an editor saves, and on the mounts of containers and networks that send no events.
import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const POLL_MS = 40;

/** When each file last changed in any way, or -1 if it cannot be found. */
const timesOf = (files: readonly string[]): number[] =>
  files.map((file) => {
    try {
      return statSync(file).ctimeMs;
    } catch {
      return -1;
    }
  });

/** Resolves once one of `files` has changed since the time `since`, and all have then been still for a moment. */
export async function nextSave(files: readonly string[], since: number): Promise<void> {
  let last = timesOf(files);
  // A time in the future is another machine's clock, and no save.
  let changed = last.some((time) => time > since && time <= Date.now() + 1);
  for (;;) {
    await setTimeout(POLL_MS);
    const times = timesOf(files);
    const isStill = times.every((time, i) => time === last[i]);
    if (changed && isStill) return;
    changed ||= !isStill;
    last = times;
  }
}
