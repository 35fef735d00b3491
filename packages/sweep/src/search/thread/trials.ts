// The trials of one job: runs them within its allowance, and keeps all that they find.
import { planOfModel } from "@sd-logic/core/internal";
import { Verdicts } from "@sd-logic/verify/internal";
import type { Settings } from "../../batch.js";
import { seedSources } from "../../cases/sources.js";
import type { TestedModel } from "../../thread/tested-model.js";
import { Draws } from "../draws.js";
import type { Candidate, JobReport, Scored, SearchJob, Target } from "../job.js";
import { Mutator } from "./mutation.js";
import { drawPlaces } from "./sampling.js";
import { Simulator, type Trial } from "./simulator.js";
import { Space } from "./space.js";
import { Targets } from "./targets.js";
import { isExit, kindOfSituation, Trace } from "./trace.js";

/** The most trials for each run's worth of ticks. A fork is not free, though the budget does not count it. */
const TRIALS_A_RUN = 50;
/** The seeds that runs get, unless the search is given some. */
const SEEDS = { from: 0, to: 999_999 };

/** A trial, and the situations that it came to sooner than any before it. */
export type Tried = Trial & { readonly sooner: readonly (Target & Scored)[] };

export class Trials {
  readonly space: Space;
  readonly draws: Draws;
  readonly mutator: Mutator;
  readonly simulator: Simulator;
  private readonly targets: Targets;
  private readonly known: Map<string, number>;
  private readonly finds = new Map<string, Target & Scored>();
  private readonly visits = new Map<string, number>();
  private readonly margins = new Map<string, number>();
  private failure: JobReport["failure"];
  private ticks = 0;
  private trials = 0;
  private turns = 0;

  constructor(
    tested: TestedModel,
    settings: Settings,
    private readonly job: SearchJob,
    private readonly begin: (trial: number) => void,
  ) {
    const plan = planOfModel(tested.model);
    const verdicts = new Verdicts(plan);
    this.space = new Space(plan, job.axes, settings.ticks);
    this.draws = new Draws(job.seed, `job ${job.index}`);
    this.mutator = new Mutator(this.space, this.draws);
    this.targets = new Targets(plan, tested.coverage, verdicts);
    this.simulator = new Simulator(tested, settings, this.space, new Trace(this.targets, settings.ticks, verdicts));
    this.known = new Map(job.known);
  }

  /** Whether to make another trial, which may take `ticks`. Asking counts as a turn, so that no loop is endless. */
  goesOn(ticks: number = this.space.ticks): boolean {
    const { allowance } = this.job;
    const hasTurns = this.turns++ < (TRIALS_A_RUN * allowance) / this.space.ticks;
    return hasTurns && !this.failure && this.ticks + ticks <= allowance;
  }

  /** A run that owes nothing to any other. */
  sample(): Candidate {
    const { job, draws, space } = this;
    const seeds = seedSources(job.seeds ?? SEEDS);
    // The first jobs are all of one size.
    const nth = Math.round((job.index * job.allowance) / space.ticks) + this.trials;
    return { seed: seeds.at(draws.below(seeds.count)) as number, places: drawPlaces(space, nth, draws) };
  }

  /** Runs a candidate until it has `end` ticks. It gives nothing if that failed, which ends the job. */
  async run(candidate: Candidate, end: number = this.space.ticks): Promise<Tried | undefined> {
    const { crash, allowance } = this.job;
    if (crash?.trial === this.trials) {
      this.failure = { ...this.space.runOf(candidate), fault: crash.fault };
      return undefined;
    }
    this.begin(this.trials++);
    const trial = await this.simulator.run(candidate, Math.min(end, this.space.ticks), allowance - this.ticks);
    this.ticks += trial.to - trial.from;
    this.keepMargins(trial);
    if (!trial.fault) return { ...trial, sooner: this.keepFinds(trial) };
    this.failure = { ...this.space.runOf(candidate), fault: trial.fault };
    return undefined;
  }

  /** A trial's score for a target, if it has one. */
  scoreOf({ candidate, trace }: Trial, key: string): Scored | undefined {
    const index = this.targets.scored.findIndex((target) => target.key === key);
    const score = trace.scores[index];
    return score === undefined ? undefined : { candidate, score, tick: trace.ticks[index] as number };
  }

  private keepMargins({ trace: { verdicts }, to, fault }: Trial): void {
    const isWhole = to === this.space.ticks && (!fault || fault.code === "Goal_missed");
    const keep = (name: string, margin: number): unknown =>
      this.margins.set(name, Math.min(margin, this.margins.get(name) ?? Infinity));
    for (const { name, judged, least } of verdicts.rules) if (judged) keep(name, least);
    for (const { name, greatest } of isWhole ? verdicts.goals : []) keep(name, greatest);
  }

  private isBetter(key: string, score: number | undefined): score is number {
    return score !== undefined && score < (this.known.get(key) ?? Infinity);
  }

  private keep(find: Target & Scored): Target & Scored {
    this.known.set(find.key, find.score);
    this.finds.set(find.key, find);
    return find;
  }

  private keepFinds({ candidate, trace, from }: Trial): Tried["sooner"] {
    for (const [i, target] of this.targets.scored.entries()) {
      const score = trace.scores[i];
      if (this.isBetter(target.key, score)) this.keep({ ...target, candidate, score, tick: trace.ticks[i] as number });
    }
    const sooner: (Target & Scored)[] = [];
    for (const [key, tick] of trace.situations) {
      if (tick < from) continue;
      this.visits.set(key, (this.visits.get(key) ?? 0) + 1);
      if (this.isBetter(key, tick))
        sooner.push(
          this.keep({ key, kind: kindOfSituation(key), weight: isExit(key) ? 0.2 : 1, candidate, score: tick, tick }),
        );
    }
    return sooner;
  }

  report(): JobReport {
    const { ticks, trials, failure } = this;
    const candidates = [...new Set(Array.from(this.finds.values(), ({ candidate }) => candidate))];
    const finds = Array.from(this.finds.values(), (find) => ({
      ...find,
      candidate: candidates.indexOf(find.candidate),
    }));
    const margins = Array.from(this.margins, ([name, margin]) => [name, `${margin}`] as const);
    return { ticks, trials, finds, candidates, visits: [...this.visits], margins, failure };
  }
}
