import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";

/**
 * One dimension's past values: `log[0..end)`, oldest first. Successive histories share `log` and
 * differ in `end`, which makes a step cost the same at any depth.
 */
export interface Track {
  readonly sd: AnySd;
  readonly log: unknown[];
  readonly end: number;
}

/** The track with one more value, holding at least its last `keep` values and at most twice that. */
export function extend({ sd, log, end }: Track, value: unknown, keep: number): Track {
  // Another history may have appended to the log already; this one then branches off with a copy.
  const own = end === log.length && end < 2 * keep ? log : log.slice(Math.max(0, end - keep), end);
  return { sd, log: own, end: own.push(value) };
}

/** The value `ago` ticks back (1 is the newest), or `ABSENT`. */
export const lookBack = (track: Track | undefined, ago: number): unknown =>
  track && ago <= track.end ? track.log[track.end - ago] : ABSENT;
