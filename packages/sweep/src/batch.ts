// What passes between a sweep and whoever runs its cases. All of it is plain JSON.
import type { Choices } from "@sd-logic/verify/internal";
import type { Case, Fault, Outcome } from "./case.js";
import type { JobReport, SearchJob } from "./search/job.js";

/** What all the cases of a sweep have in common. */
export interface Settings {
  readonly params: readonly string[];
  readonly measures: readonly string[];
  readonly ticks: number;
  readonly simulated: boolean;
  readonly strict: boolean;
  readonly tolerance: number;
  readonly runTasks?: boolean | undefined;
  readonly timeoutMs: number;
  /** Adds a cell to each outcome for each of `Description.monitors`: the margin of the whole run. */
  readonly margins?: boolean | undefined;
}

export interface Batch {
  readonly settings: Settings;
  readonly cases: readonly Case[];
  /** Where to record the only case, and whether that file may be overwritten. */
  readonly record?: { readonly path: string; readonly force: boolean } | undefined;
  /** What the only case's varies give, in place of what its seed would draw. */
  readonly choices?: Choices | undefined;
  /** A part of a search, which makes up its runs as it goes. The batch then has no cases. */
  readonly search?: SearchJob | undefined;
}

/** The outcomes of some neighbours in a batch. The sweep hands out the batch's other cases again. */
export interface BatchResult {
  /** How many cases of the batch come before these. */
  readonly offset: number;
  readonly outcomes: readonly Outcome[];
  /** How long they took, if that says anything about other cases. */
  readonly ms?: number;
  readonly warnings?: readonly string[];
  /** The indexes in `Description.parts` of what they reached. */
  readonly reached?: readonly number[];
  /** What a search's job found. It has none if it took its thread with it. */
  readonly report?: JobReport;
}

/** The outcome of a case that left nothing but its fault. */
export const unmeasured = ({ measures }: Settings, fault: Fault): Outcome => [
  null,
  measures.map(() => ",,,").join(","),
  fault,
];

export const lost = ({ settings }: Batch, offset: number, fault: Fault): BatchResult => ({
  offset,
  outcomes: [unmeasured(settings, fault)],
});

/** Runs batches: the threads of this machine, or a queue. */
export interface Runner {
  /** How many batches it takes to keep it busy. */
  readonly slots: number;
  run(batch: Batch): Promise<BatchResult>;
  close(): Promise<void>;
}
