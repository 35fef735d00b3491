// The messages between a pool, its host process and the host's threads.
import type { Batch, BatchResult, Settings } from "../batch.js";
import type { Value } from "../case.js";
import type { ModelPart } from "../options.js";

/** Which model the threads load, and what they may use. */
export interface HostSettings {
  readonly file: string;
  readonly model: string | undefined;
  readonly threads: number;
  readonly memoryMb: number;
}

/** What a sweep must know of its model, which it never loads itself. */
export interface Description {
  readonly fingerprint: string;
  readonly sources: readonly string[];
  /** The default of each parameter. */
  readonly params: Readonly<Record<string, Value>>;
  /** The parameters that take only whole numbers. */
  readonly integers: readonly string[];
  readonly parts: readonly ModelPart[];
  /** The names of its rules, and then of its goals. */
  readonly monitors: readonly string[];
  /** The names of its varies. */
  readonly varies: readonly string[];
  /** Whether `run` would call an output or a hook. */
  readonly actuates: boolean;
}

export interface Check {
  readonly settings: Settings;
  /** For each of `settings.params`, the values that it takes, or the ends of its span. */
  readonly values: readonly (readonly Value[])[];
  readonly runs: "seeds" | "logs" | "search";
}

export type Task =
  | { readonly is: "describe" }
  | { readonly is: "check"; readonly check: Check }
  | {
      readonly is: "batch";
      readonly batch: Batch;
      readonly fingerprint: string;
      /** Has the thread write a mark before each case, which outlasts the process. */
      readonly marked: boolean;
    };

export interface Answers {
  describe: Description;
  check: null;
  batch: BatchResult;
}

export interface Request {
  readonly id: number;
  readonly task: Task;
}

export type Reply = { readonly id: number } & (
  | { readonly answer: unknown }
  | { readonly refused: string; readonly loading: boolean }
);

/** A request as a thread gets it. The thread keeps `at[0]` at the case that it is on, or at one of `AT`. */
export interface ThreadRequest extends Request {
  readonly at: Int32Array;
}

export const AT = { nothing: -2, loading: -1 } as const;

export const markOf = (id: number, index: number): string => `\0${id}:${index}\0`;

/** The last case of a request that `text` has a mark of. */
export function lastMark(text: string, id: number): number | undefined {
  const start = text.lastIndexOf(`\0${id}:`);
  return start < 0 ? undefined : Number.parseInt(text.slice(text.indexOf(":", start) + 1), 10);
}

/** Set in the host's environment, where a model's file that calls `sweep` would start hosts without end. */
export const HOST_VARIABLE = "SD_LOGIC_SWEEP_HOST";
