// Which file of a rolling log makes room for a new run. In a loop of restarts it must not be the crash that began it.
import { closeSync, openSync, readSync } from "node:fs";
import { Opcode } from "@mcap/core";
import { INDEX_ENTRY, INDEX_HEAD, RECORD_HEAD } from "../format/constants.js";
import { MAGIC, recordLength, uint64 } from "../read/records.js";

/** A run is short if it lasts under this much of the model's time, or this many ticks if the model has no period. */
const SHORT = { ms: 30_000, ticks: 1000 };

interface Extent {
  readonly path: string;
  /** The time of its first tick. */
  start: number;
  /** Its ticks, with any that failed. */
  ticks: number;
}

/** Counts up to `most` ticks by the heads of a file's records, so the file may be cut short. */
function extentOf(path: string, most: number): Extent {
  const extent = { path, start: 0, ticks: 0 };
  const head = Buffer.alloc(RECORD_HEAD + 8);
  let fd: number | undefined;
  try {
    fd = openSync(path, "r");
    for (let at = MAGIC.length; extent.ticks < most; at += recordLength(head)) {
      if (readSync(fd, head, 0, head.length, at) < head.length || !head[0]) break;
      if (head[0] === Opcode.CHUNK && extent.ticks === 0) extent.start = uint64(head, RECORD_HEAD);
      if (head[0] === Opcode.MESSAGE_INDEX) extent.ticks += (recordLength(head) - INDEX_HEAD) / INDEX_ENTRY;
    }
  } catch {
    // What cannot be read counts for nothing.
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
  return extent;
}

/**
 * The files to delete so that `room` are left, of `paths` in order of age. If the newest files are each the whole of
 * a short run, the shortest of those goes. Otherwise the oldest does.
 */
export function filesToDelete(paths: readonly string[], room: number, periodMs: number): string[] {
  if (paths.length <= room) return [];
  const long = periodMs > 0 ? SHORT.ms / periodMs : SHORT.ticks;
  let left = paths.map((path) => extentOf(path, long));
  while (left.length > room) {
    // A file that begins later than the one before it goes on with that one's run.
    const lastLong = left.findLastIndex(({ ticks, start }, i) => ticks >= long || start > (left[i - 1]?.start ?? 0));
    const short = left.slice(lastLong + 1);
    // The last run may be the crash itself, so it stays if it got past its first tick and there is a choice.
    if (left.length > 2 && (short.at(-1)?.ticks ?? 0) > 1) short.pop();
    const chosen = short.sort((a, b) => a.ticks - b.ticks)[0] ?? left[0];
    left = left.filter((extent) => extent !== chosen);
  }
  const kept = new Set(left.map(({ path }) => path));
  return paths.filter((path) => !kept.has(path));
}
