// One run of a sweep or a search, and how it went. All of it is plain JSON.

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

/** The faults that are a sweep's own. No other command reports them. */
export const FAULTS = {
  timedOut: (ms: number): Fault => ({ code: "Timed_out", message: `Timed_out: the case ran for over ${ms / 1000} s.` }),
  outOfMemory: (): Fault => ({ code: "Out_of_memory", message: "Out_of_memory: the case ran out of memory." }),
  exited: (how: string, node?: string): Fault => ({ code: "Exited", node, message: `Exited: ${how}.` }),
};

/** Whether it takes a sweep to meet a fault again. */
export const isOwnFault = ({ code }: Fault): boolean =>
  ["Timed_out", "Out_of_memory", "Exited", "Goal_missed"].includes(code);
