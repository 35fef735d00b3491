// Decides each job of a search from the reports of earlier ones.

import { Archive } from "./archive.js";
import { Draws } from "./draws.js";
import type { JobReport, SearchJob, Strategy } from "./job.js";

/** Each strategy's share of the ticks, while none is doing better than another. */
const SHARES: Readonly<Record<Strategy, number>> = {
  margin: 5,
  state: 3,
  guard: 2,
  race: 1.5,
  sample: 1.5,
  combination: 1,
  extreme: 0.7,
};

/** A job's size in runs. It grows in a long search, to keep the cost of handing jobs out small. */
const [MIN_RUNS, MAX_RUNS] = [6, 200];
const MAX_WIDTH = 512;

interface Account {
  readonly strategy: Strategy;
  /** The ticks that it has had, each divided by its share at the time. The least goes next. */
  charge: number;
  /** From 0 to 1: how many of its recent jobs got anywhere. */
  success: number;
}

type Common = Pick<SearchJob, "seed" | "axes" | "seeds">;

export class Planner {
  /** The ticks that finished jobs have run. */
  spent = 0;
  private reserved = 0;
  private issued = 0;
  private absorbed = 0;
  /** The charge of the last strategy to be chosen. One that has had nothing to go on catches up with it. */
  private clock = 0;
  private readonly archive: Archive;
  private readonly draws: Draws;
  private readonly accounts: readonly Account[] = Object.keys(SHARES).map((strategy) => ({
    strategy: strategy as Strategy,
    charge: 0,
    success: 0.5,
  }));

  /** `ticks` is the length of a run, and `budget` is in ticks too. */
  constructor(
    private readonly common: Common,
    private readonly ticks: number,
    private readonly budget: number,
    reached: ReadonlySet<number>,
  ) {
    this.archive = new Archive(reached);
    this.draws = new Draws(common.seed, "planner");
  }

  /**
   * The next job, if one may begin before the oldest has reported. How many may be out at once depends on how far the
   * search is, and not on the threads, so that any number of those gives one result.
   */
  next(): SearchJob | undefined {
    const { ticks, archive, spent } = this;
    const width = Math.min(MAX_WIDTH, 2 + Math.floor(this.absorbed / 20));
    const left = this.budget - spent - this.reserved;
    if (this.issued - this.absorbed >= width || left < ticks) return undefined;
    const account = this.accounts
      .filter(({ strategy }) => archive.allow(strategy))
      .reduce((least, other) => (other.charge < least.charge ? other : least));
    const { strategy, success } = account;
    const runs = Math.min(MAX_RUNS, Math.max(MIN_RUNS, Math.floor(spent / ticks / 200)));
    // A bisection cannot be put down and taken up again.
    const allowance = Math.min(left, (strategy === "race" ? Math.max(runs, 18) : runs) * ticks);
    this.clock = Math.max(this.clock, account.charge);
    account.charge = this.clock + allowance / (SHARES[strategy] * (0.25 + 2 * success));
    this.reserved += allowance;
    const lead = archive.take(strategy, this.draws);
    return { ...this.common, strategy, index: this.issued++, allowance, known: archive.known(), lead };
  }

  /** Hears the reports in the order of their jobs. */
  absorb(job: SearchJob, report: JobReport): void {
    const account = this.accounts.find(({ strategy }) => strategy === job.strategy) as Account;
    const gained = this.archive.absorb(job, report);
    // The first reports are all news, whatever the strategy.
    if (job.index >= 2) account.success += 0.3 * (Number(gained) - account.success);
    this.absorbed++;
    this.reserved -= job.allowance;
    this.spent += report.ticks;
  }
}
