// The passes for varies, to which a plant still answers: fewer changes first, then earlier ones, then plainer ones.

import type { InputTrace } from "./input-trace.js";
import { type Pass, type Reduction, sizesFor } from "./reduction.js";
import { simplerNumbers } from "./simpler-values.js";
import type { TracePlayer } from "./trace-player.js";
import { changesIn, type Stretch, type VaryTrack, withStretches } from "./vary-track.js";

/** One more change is as bad as this many more changed spans. It is no whole number, so that the two never tie. */
const CHANGE_COST = 4.5;

/** The same stretch at the end of its range that it leans to. */
function strongest(stretch: Stretch): Stretch {
  const { track, choice } = stretch;
  return track.vary.range
    ? { ...stretch, choice: track.clamp(choice > track.plainest ? Infinity : -Infinity) }
    : stretch;
}

/** The choices that are plainer than a stretch's, without being no change at all. */
function plainerChoices({ track, choice }: Stretch): number[] {
  const all = track.vary.range ? [...simplerNumbers(choice)] : Array.from({ length: choice }, (_, index) => index);
  return [...new Set(all)].filter((other) => other !== track.plainest && track.clamp(other) === other);
}

export class VaryReducer {
  /** With less to drive it, the plant may fail later. It may take as long as it did in the log. */
  private readonly longest: number;

  constructor(
    private readonly best: Reduction,
    private readonly player: TracePlayer,
  ) {
    this.longest = best.trace.length;
  }

  private keepsWith(stretches: readonly Stretch[]): Pass<boolean> {
    const { best, player } = this;
    const edited = withStretches(best.trace, stretches);
    return best.keeps(this.costOf(edited) > this.costOf(best.trace) ? [] : player.extended(edited, this.longest));
  }

  private costOf(trace: InputTrace): number {
    return this.player.tracks.reduce(
      (sum, track) => sum + track.changedSpans(trace).length + CHANGE_COST * track.changes(trace).length,
      0,
    );
  }

  /**
   * Takes changes away, `size` spans at a time. A search stops at the first run that fails, and often only just. So
   * where that run cannot spare them, it tries again with the other changes at their strongest.
   */
  private *remove(track: VaryTrack, size: number): Pass {
    const { best, player } = this;
    for (let first = 0; first < track.changedSpans(best.trace).length; ) {
      const spans = track.changedSpans(best.trace).slice(first, first + size);
      const removed = spans.map((span) => ({ ...span, choice: track.plainest }));
      if (yield* this.keepsWith(removed)) continue;
      const others = changesIn(withStretches(best.trace, removed), player.tracks);
      const isWeak = others.some((other) => strongest(other).choice !== other.choice);
      if (!(isWeak && (yield* this.keepsWith([...removed, ...others.map(strongest)])))) first += size;
    }
  }

  /** Makes two changes that touch, or nearly do, into one. */
  private *join(track: VaryTrack): Pass {
    for (let at = 1; ; ) {
      const [before, after] = track.changes(this.best.trace).slice(at - 1);
      if (!before || !after) return;
      const both = { ...before, to: after.to };
      const isJoined =
        (yield* this.keepsWith([both])) ||
        (after.choice !== before.choice && (yield* this.keepsWith([{ ...both, choice: after.choice }])));
      if (!isJoined) at++;
    }
  }

  /** Takes a whole change away, and has the one before or after it last longer in its place. */
  private *trade(track: VaryTrack): Pass {
    for (let index = 0; index < track.changes(this.best.trace).length; index++) {
      const changes = track.changes(this.best.trace);
      const removed = { ...(changes[index] as Stretch), choice: track.plainest };
      const neighbours = [changes[index - 1] ?? [], changes[index + 1] ?? []].flat();
      const longer = [1, 2, 4, 8, 16].flatMap((spans) =>
        neighbours.flatMap((other) => [
          { ...other, to: track.spanStart(other.to, spans) },
          { ...other, from: track.spanStart(other.from, -spans) },
        ]),
      );
      for (const other of longer) if (yield* this.keepsWith([removed, other])) break;
    }
  }

  /** Drops whole spans from before each change. */
  private *advance(track: VaryTrack): Pass {
    const { best } = this;
    for (let index = 0; index < track.changes(best.trace).length; index++) {
      for (const spans of sizesFor(track.spans(best.trace).length)) {
        const [to, free] = [index, index - 1].map((it) => track.changes(best.trace)[it]);
        const from = to && track.spanStart(to.from, -spans);
        if (to && from !== undefined && from < to.from && from >= (free?.to ?? 0))
          yield* best.keepsWithout(from, to.from - from);
      }
    }
  }

  /** Makes each change's value plainer for as long as that works. */
  private *simplify(track: VaryTrack): Pass {
    for (let index = 0; ; ) {
      const change = track.changes(this.best.trace)[index];
      if (!change) return;
      let isPlainer = false;
      for (const choice of plainerChoices(change)) isPlainer ||= yield* this.keepsWith([{ ...change, choice }]);
      if (!isPlainer) index++;
    }
  }

  *round(): Pass {
    const { tracks, judgesGoals } = this.player;
    const counts = tracks.map((track) => track.changedSpans(this.best.trace).length);
    for (const size of sizesFor(2 * Math.max(0, ...counts) - 1))
      for (const [i, track] of tracks.entries()) if (size < 2 * (counts[i] as number)) yield* this.remove(track, size);
    for (const track of tracks) yield* this.join(track);
    for (const track of tracks) yield* this.trade(track);
    // A run that is cut short misses its goal for no better reason.
    if (!judgesGoals) for (const track of tracks) yield* this.advance(track);
    for (const track of tracks) yield* this.simplify(track);
  }
}
