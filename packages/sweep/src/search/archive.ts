// The best run so far for each target of a search, and the choice of which to follow next.
import type { Draws } from "./draws.js";
import type { Descent, JobReport, Scored, SearchJob, Strategy, Target } from "./job.js";

/** The most leads of one kind, and the most numbers in all their runs. */
const MAX_LEADS = 1000;
const MAX_NUMBERS = 5_000_000;

interface Lead extends Target {
  best: Scored;
  /** Where the descent on a score stands. Once it has started again, that is not at the best run. */
  descent: Descent | undefined;
  /** How many jobs have followed it since it last got better. */
  tries: number;
  /** How many trials have come to a situation. */
  visits: number;
}

const isSituation = (kind: Strategy): boolean => kind === "state" || kind === "combination";

/** What is seldom reached, and has not been gone on from, is the edge of what is known. */
const weightOf = ({ kind, weight = 1, tries, visits }: Lead): number =>
  isSituation(kind) ? 1 / ((1 + tries) * visits ** 1.5) : weight / Math.sqrt(1 + tries);

export class Archive {
  private readonly leads = new Map<string, Lead>();
  /** How many numbers decide a run. */
  private size = 0;

  constructor(private readonly reached: ReadonlySet<number>) {}

  known(): SearchJob["known"] {
    return Array.from(this.leads.values(), ({ key, best }) => [key, best.score]);
  }

  private ofKind(kind: Strategy): Lead[] {
    return [...this.leads.values()].filter((lead) => lead.kind === kind && !this.reached.has(lead.until ?? -1));
  }

  /** Whether a strategy has anything to go on. */
  allow(strategy: Strategy): boolean {
    if (strategy === "sample" || this.size === 0) return strategy === "sample";
    const leads = this.ofKind(strategy === "race" ? "state" : strategy);
    return strategy === "race" ? leads.some(({ key }) => !key.startsWith("count ")) : leads.length > 0;
  }

  /** The lead for a job to follow. */
  take(strategy: Strategy, draws: Draws): SearchJob["lead"] {
    if (strategy === "sample" || (strategy === "race" && draws.chance(0.5))) return undefined;
    const lead = draws.weighted(this.ofKind(strategy === "race" ? "state" : strategy), weightOf) as Lead;
    const { key, best, descent } = lead;
    if (strategy === "race") return { key, from: best };
    lead.tries++;
    if (!descent || descent.stalled < Math.min(120, 20 + 3 * this.size)) return { key, from: descent ?? best };
    lead.descent = undefined;
    return { key, from: draws.chance(0.3) ? best : undefined };
  }

  /** Takes in what a job found. It tells whether the job got anywhere with what it was for. */
  absorb({ strategy, lead: followed }: SearchJob, { finds, candidates, visits, descent }: JobReport): boolean {
    let gained = false;
    this.size = candidates[0]?.places.reduce((sum, row) => sum + row.length, 0) ?? this.size;
    const limit = Math.min(MAX_LEADS, Math.ceil(MAX_NUMBERS / this.size));
    for (const { candidate: index, score, tick, ...target } of finds) {
      const best = { candidate: candidates[index] as Scored["candidate"], score, tick };
      const lead = this.leads.get(target.key);
      if (lead && score >= lead.best.score) continue;
      if (!lead && isSituation(target.kind) && this.ofKind(target.kind).length >= limit) continue;
      const isMuch = !lead || lead.best.score - score > 0.02 * Math.abs(lead.best.score);
      const isAim = target.key === followed?.key || target.kind === "margin";
      gained ||= isSituation(target.kind)
        ? !lead && (target.kind === "state" || strategy === target.kind)
        : isMuch && isAim;
      const tries = isMuch ? 0 : (lead?.tries ?? 0);
      this.leads.set(target.key, { ...target, best, descent: undefined, tries, visits: lead?.visits ?? 1 });
    }
    for (const [key, trials] of visits) {
      const lead = this.leads.get(key);
      if (lead) lead.visits += trials;
    }
    const lead = followed && this.leads.get(followed.key);
    if (lead && descent && !(lead.descent && lead.descent.score < descent.score)) lead.descent = descent;
    return gained;
  }
}
