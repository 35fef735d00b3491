// The smallest failing trace so far, which the passes of a shrink try to better.
import type { InputTrace } from "./input-trace.js";
import { aligned, type VaryTrack } from "./vary-track.js";

/**
 * A pass yields each trace to try, and is told how many of its ticks it takes to fail, or `undefined`. So whoever drives
 * it may stop at any point.
 */
export type Pass<Result = void> = Generator<InputTrace, Result, number | undefined>;

export class Reduction {
  /** How many traces it has taken. */
  edits = 0;

  constructor(
    public trace: InputTrace,
    private readonly tracks: readonly VaryTrack[],
  ) {}

  /** Tries a trace, and takes it if it fails. */
  *keeps(trace: InputTrace): Pass<boolean> {
    const ticks = trace.length > 0 ? yield trace : undefined;
    if (ticks === undefined) return false;
    this.trace = trace.slice(0, ticks);
    this.edits++;
    return true;
  }

  /** Tries it without `size` of its ticks, unless that would spread a vary's change over more spans. */
  *keepsWithout(from: number, size: number): Pass<boolean> {
    const { trace, tracks } = this;
    const shorter = aligned(trace.toSpliced(from, size), tracks);
    const spreads = tracks.some((track) => track.changedSpans(shorter).length > track.changedSpans(trace).length);
    return !spreads && (yield* this.keeps(shorter));
  }
}

/** The sizes of the stretches to try, largest first. */
export function sizesFor(length: number): number[] {
  const sizes = [];
  for (let size = 2 ** Math.floor(Math.log2(length)); size >= 1; size /= 2) sizes.push(size);
  return sizes;
}
