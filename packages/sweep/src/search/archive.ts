// The best run so far for each target of a search, and the choice of which to follow next.
import type { Draws } from "./draws.js";
import type { Descent, JobReport, Scored, SearchJob, Strategy, Target } from "./job.js";

/** The most entries of one kind, and the most numbers in all their runs. */
const MAX_ENTRIES = 1000;
const MAX_NUMBERS = 5_000_000;
/** How often a job on a score leaves the best run for another start: while the best still gains, and once it has stalled. */
const RESTARTS = { gaining: 0.1, stalled: 0.8 };
/** A score must fall by this share to count as a gain. */
const GAIN = 0.02;

interface Entry extends Target {
  best: Scored | Descent;
  /** Descents from other starts that have not stalled, and that no job has at the moment. */
  readonly restarts: Descent[];
  /** How many jobs have followed it since it last gained. */
  tries: number;
  /** How many trials have come to a situation. */
  visits: number;
}

const isSituation = (kind: Strategy): boolean => kind === "state" || kind === "combination";

/** What is seldom reached, and has not been gone on from, is the edge of what is known. */
const byRarity = ({ kind, weight = 1, tries, visits }: Entry): number =>
  isSituation(kind) ? weight / ((1 + tries) * visits ** 1.5) : weight / Math.sqrt(1 + tries);

/** In a chain of situations, the one to go on from is the last that was found. */
const byRecency = ({ weight = 1, tries }: Entry, index: number, all: readonly Entry[]): number =>
  (weight * 0.5 ** (all.length - index)) / (1 + tries) ** 2;

export class Archive {
  /** In the order in which they were found. */
  private readonly entries = new Map<string, Entry>();
  /** How many numbers decide a run. */
  private size = 0;

  constructor(private readonly reached: ReadonlySet<number>) {}

  known(): SearchJob["known"] {
    return Array.from(this.entries.values(), ({ key, best }) => [key, best.score]);
  }

  private ofKind(strategy: Strategy): Entry[] {
    const kind = strategy === "race" ? "state" : strategy;
    return [...this.entries.values()].filter((entry) => entry.kind === kind && !this.reached.has(entry.until ?? -1));
  }

  private hasStalled({ stalled = 0 }: Scored & Partial<Descent>): boolean {
    return stalled >= Math.min(120, 12 + 3 * this.size);
  }

  /** Whether a strategy has anything to go on. */
  allow(strategy: Strategy): boolean {
    if (strategy === "sample" || this.size === 0) return strategy === "sample";
    // A count is no event.
    return this.ofKind(strategy).some(({ key }) => strategy !== "race" || !key.startsWith("count "));
  }

  /** What a job is to follow, and from which run. */
  take(strategy: Strategy, draws: Draws): SearchJob["lead"] {
    if (strategy === "sample" || (strategy === "race" && draws.chance(0.5))) return undefined;
    const weightOf = isSituation(strategy) && draws.chance(0.6) ? byRecency : byRarity;
    const entry = draws.weighted(this.ofKind(strategy), weightOf) as Entry;
    const { key, best, restarts } = entry;
    if (strategy !== "race") entry.tries++;
    if (isSituation(entry.kind) || !draws.chance(RESTARTS[this.hasStalled(best) ? "stalled" : "gaining"]))
      return { key, from: best };
    return { key, from: restarts.pop(), isRestart: true };
  }

  /** Takes in what a job found. It tells whether the job got anywhere with what it was for. */
  absorb({ strategy, lead }: SearchJob, { finds, candidates, visits, descent }: JobReport): boolean {
    let gained = false;
    this.size = candidates[0]?.places.reduce((sum, row) => sum + row.length, 0) ?? this.size;
    const limit = Math.min(MAX_ENTRIES, Math.ceil(MAX_NUMBERS / this.size));
    for (const { candidate: index, score, tick, ...target } of finds) {
      const { key, kind } = target;
      const old = this.entries.get(key);
      if (old ? score >= old.best.score : isSituation(kind) && this.ofKind(kind).length >= limit) continue;
      const isGain = !old || old.best.score - score > GAIN * Math.abs(old.best.score);
      if (isSituation(kind)) gained ||= !old && (kind === "state" || kind === strategy);
      else gained ||= isGain && (key === lead?.key || kind === "margin");
      const best = { candidate: candidates[index] as Scored["candidate"], score, tick };
      this.entries.set(key, { restarts: [], visits: 1, ...old, ...target, best, tries: isGain ? 0 : old.tries });
    }
    for (const [key, trials] of visits) {
      const entry = this.entries.get(key);
      if (entry) entry.visits += trials;
    }
    const followed = lead && this.entries.get(lead.key);
    if (!followed || !descent) return gained;
    const isAsGood = descent.score <= followed.best.score;
    if (isAsGood && !(lead.isRestart && "stalled" in followed.best && descent.score === followed.best.score))
      followed.best = descent;
    else if (lead.isRestart && !isAsGood && !this.hasStalled(descent)) followed.restarts.push(descent);
    return gained;
  }
}
