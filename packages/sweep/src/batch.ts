// What passes between a sweep and whoever runs its cases. All of it is plain JSON.
import type { Choices } from "@sd-logic/verify/internal";
import type { JobReport, SearchJob } from "./search/job.js";

export type Value = number | boolean | string;

export interface LogFile {
  /** As the user gave it, for rows and messages. */
  readonly name: string;
  readonly size: number;
  readonly hash: string;
  /** Where it is on the machine that replays it. */
  readonly path: string;
}

/** A seed or a log, then a value for each of `Settings.params`. */
export type Case = readonly [source: number | LogFile, ...values: Value[]];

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

export interface Fault {
  readonly code: string;
  readonly node?: string | undefined;
  readonly message: string;
}

/**
 * How a case went. `cells` has the statistics of each measure as CSV does, which keeps NaN and -0 through JSON.
 * A case that took its thread with it has no `ticks`.
 */
export type Outcome = readonly [ticks: number | null, cells: string, fault?: Fault];

export const STATISTICS = ["last", "min", "max", "mean"] as const;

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

/** The faults that are a sweep's own. No other command reports them. */
export const FAULTS = {
  timedOut: (ms: number): Fault => ({ code: "Timed_out", message: `Timed_out: the case ran for over ${ms / 1000} s.` }),
  outOfMemory: (): Fault => ({ code: "Out_of_memory", message: "Out_of_memory: the case ran out of memory." }),
  exited: (how: string, node?: string): Fault => ({ code: "Exited", node, message: `Exited: ${how}.` }),
};

/** Whether it takes a sweep to meet a fault again. */
export const isOwnFault = ({ code }: Fault): boolean =>
  ["Timed_out", "Out_of_memory", "Exited", "Goal_missed"].includes(code);

/** Runs batches: the threads of this machine, or a queue. */
export interface Runner {
  /** How many batches it takes to keep it busy. */
  readonly slots: number;
  run(batch: Batch): Promise<BatchResult>;
  close(): Promise<void>;
}
