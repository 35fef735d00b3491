// What passes between a search and the threads that run its jobs. All of it is plain JSON.
//
// A job is a few runs' worth of ticks. It makes up its own runs, and forks them within its thread. Since it follows from
// this data alone, it finds the same wherever it runs.
import { isObject } from "@sd-logic/core/internal";
import type { Choices } from "@sd-logic/verify/internal";
import type { Fault, Value } from "../case.js";
import type { Axis } from "../cases/grid.js";
import type { SweepOptions } from "../options.js";
import type { Point } from "./surrogate.js";

/** All that decides a run: for each variable and each of its spans, a place from 0 to 1 among its values. */
export interface Candidate {
  readonly seed: number;
  readonly places: readonly (readonly number[])[];
}

/** Scores to lower: margins; numbers that an untaken exit, a premise or an invariant reads; and all other numbers. */
export type ScoreKind = "margin" | "guard" | "extreme";
/** Situations to go on from: a state, an exit or one discrete value; and all the discrete values together. */
export type SituationKind = "state" | "combination";

/** What a job does. It follows a lead of its kind, tries new runs, or closes in on where two events swap their order. */
export type Strategy = ScoreKind | SituationKind | "sample" | "race";

/** Something for a search to aim at. */
export interface Target {
  readonly key: string;
  readonly kind: ScoreKind | SituationKind;
  /** How much it matters beside others of its kind. 1 by default. */
  readonly weight?: number | undefined;
  /** The index of the part of the model whose being reached makes it needless. */
  readonly until?: number | undefined;
}

/** A run, its score for some target, and the tick on which it got that. A situation's score is its tick. */
export interface Scored {
  readonly candidate: Candidate;
  readonly score: number;
  readonly tick: number;
}

/** Where a descent on a score stands between jobs. */
export interface Descent extends Scored {
  /** How many trials ago it last gained much. */
  readonly stalled: number;
  /** Its latest trials, if there are few enough variables to fit a surface to them. */
  readonly points: readonly Point[];
}

/** The target that a job follows, and the run that it goes on from. A restart with no `from` begins at a new run. */
export interface Lead {
  readonly key: string;
  readonly from: Scored | Descent | undefined;
  readonly isRestart?: boolean;
}

export interface SearchJob {
  readonly strategy: Strategy;
  /** The search's seed, and the job's number within it. */
  readonly seed: number;
  readonly index: number;
  /** The most ticks that it may run. */
  readonly allowance: number;
  readonly axes: readonly Axis[];
  readonly seeds: SweepOptions["seeds"];
  /** The best score so far of each target. */
  readonly known: readonly (readonly [key: string, score: number])[];
  readonly lead?: Lead | undefined;
  /** The trial that ended its thread the last time, and how. It is reported as the failure, and not run. */
  readonly crash?: { readonly trial: number; readonly fault: Fault } | undefined;
}

/** A run as a case of a sweep would be given it. */
export interface Run {
  readonly seed: number;
  readonly values: readonly Value[];
  readonly choices: Choices;
}

/** A better score than was known. `candidate` is an index in the report's. */
export type Find = Target & Omit<Scored, "candidate"> & { readonly candidate: number };

export interface JobReport {
  readonly ticks: number;
  readonly trials: number;
  readonly finds: readonly Find[];
  readonly candidates: readonly Candidate[];
  /** How many trials came to each situation. */
  readonly visits: readonly (readonly [key: string, trials: number])[];
  /** By the name of each rule or goal that was judged: its smallest margin, as text, which keeps it through JSON. */
  readonly margins: readonly (readonly [name: string, margin: string])[];
  readonly descent?: Descent | undefined;
  readonly failure?: (Run & { readonly fault: Fault }) | undefined;
}

/** Whether data from a queue has the outline of a job. A thread refuses one whose details do not suit its model. */
export const isSearchJob = (job: unknown): job is SearchJob =>
  isObject(job) &&
  typeof job.strategy === "string" &&
  [job.seed, job.index, job.allowance].every(Number.isFinite) &&
  [job.axes, job.known].every(Array.isArray);
