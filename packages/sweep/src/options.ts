import type { Signal } from "@sd-logic/core/internal";

/** The numbers from `from` to `to`, both included. */
export interface Span {
  /** The least. */
  readonly from: number;
  /** The greatest. */
  readonly to: number;
}

/** A case's results, by the columns of the CSV file. An empty cell is `undefined`. */
export type SweepRow = Readonly<Record<string, number | boolean | string | undefined>>;

/** What `sweep` takes. All but `file` and the callbacks are the command's flags. */
export interface SweepOptions {
  /** The TypeScript or JavaScript file that exports the model. Each thread loads it. */
  readonly file: string | { readonly href: string };
  /** The export to use, if the file has several models. */
  readonly model?: string | undefined;
  /** How many ticks each case runs. It is needed unless there are `logs`. */
  readonly ticks?: number | undefined;
  /** The seeds, or spans of whole ones. Only 0 by default. */
  readonly seeds?: Span | readonly (number | Span)[] | undefined;
  /** Logs to replay in place of seeds: files, folders or glob patterns. */
  readonly logs?: string | readonly string[] | undefined;
  /** For each parameter a value, a list of values, or a span to draw `samples` from. A span of whole numbers needs no `samples`. */
  readonly params?:
    | Readonly<Record<string, number | boolean | string | readonly (number | boolean | string)[] | Span>>
    | undefined;
  /** How many points to draw from all the spans of `params` together. */
  readonly samples?: number | undefined;
  /** Picks another set of points. 0 by default. */
  readonly sampleSeed?: number | undefined;
  /** The dimensions, or fields such as `"pose.x"`, whose last, least, greatest and mean value each row has. */
  readonly measure?: string | readonly string[] | undefined;
  /** Ranks the settings by a column such as `"error.max"`, least first. A bare name means its mean. */
  readonly minimize?: string | undefined;
  /** The same, greatest first. */
  readonly maximize?: string | undefined;
  /** Says that the model's inputs touch nothing real, so that their `read` may be called. */
  readonly simulated?: boolean | undefined;
  /** Runs the model with `safety: "strict"`. */
  readonly strict?: boolean | undefined;
  /** How far a number may be from a log's, as for `replay`. */
  readonly tolerance?: number | undefined;
  /** Calls each task's `work`, in place of taking its results from the logs. */
  readonly runTasks?: boolean | undefined;
  /** How long one case may take. A minute by default. */
  readonly timeoutMs?: number | undefined;
  /** The heap of each thread. 1024 by default. */
  readonly memoryMb?: number | undefined;
  /** How many cases run at once. One for each core by default. */
  readonly threads?: number | undefined;
  /** A `redis://` or `rediss://` address. The cases then go to `sd-logic worker` processes. */
  readonly queue?: string | undefined;
  /** The file to write: a page if its name ends in `.html`, and otherwise CSV. */
  readonly out?: string | undefined;
  /** Keeps the cases that an interrupted sweep to `out` had finished. */
  readonly resume?: boolean | undefined;
  /** Writes the run of a sweep of one seed and one setting to this new log. */
  readonly record?: string | undefined;
  /** Ends the sweep early. The promise then resolves with what has finished. */
  readonly signal?: Signal | undefined;
  /** Hears each row, in the order of the cases. The sweep itself keeps none. */
  readonly onRow?: ((row: SweepRow) => void) | undefined;
  /** Hears how far the sweep is, after each batch. */
  readonly onProgress?: ((progress: SweepProgress) => void) | undefined;
  /** Hears of a log that is cut short, a queue with no worker and the like. The default prints it with `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** How far a sweep is. */
export interface SweepProgress {
  /** How many cases there are. */
  readonly cases: number;
  /** How many have a row, failed or not. */
  readonly finished: number;
  /** How many of those failed. */
  readonly failed: number;
  /** An estimate of the time left, once there is a pace to go by. */
  readonly msLeft: number | undefined;
}

/** The cases that failed with one code at one node. */
export interface SweepFailure {
  /** An `SdError`'s code, or `Timed_out`, `Out_of_memory` or `Exited`. */
  readonly code: string;
  /** The node at fault, if one is known. */
  readonly node: string | undefined;
  /** How many cases. */
  readonly count: number;
  /** The message of the one that failed in the fewest ticks. */
  readonly message: string;
  /** A shell command that runs that one again, and moves no motor. */
  readonly command: string;
}

/** One value for each parameter, and how it did over all the seeds or logs. */
export interface SweepSetting {
  /** The values. */
  readonly params: Readonly<Record<string, number | boolean | string>>;
  /** The mean of the ranked column, over the cases that gave a number. One that failed counts as far as it got. */
  readonly score: number;
  /** The worst of those numbers, or NaN if a case gave none. */
  readonly worst: number;
  /** How many of its cases failed, or gave no number. */
  readonly failed: number;
  /** How many of those did not fail, but gave NaN or nothing. */
  readonly unscored: number;
}

/** Something in a model that a run can reach. */
export interface ModelPart {
  /** A state, step or case is reached when it is entered, an exit when it is taken, a rule when it judges a tick, and an `implies` when its premise holds. */
  readonly kind: "state" | "step" | "case" | "exit" | "rule" | "implies";
  /** The full name of the behaviour or the rule. */
  readonly node: string;
  /** The name of a state, step or case. Of the others, their text, such as `idle -> docked when near`. */
  readonly name: string;
}

/** What `sweep` resolves to. */
export interface SweepResult {
  /** How many cases there are. */
  readonly cases: number;
  /** How many have a row. It is fewer only if `signal` ended the sweep. */
  readonly finished: number;
  /** How many of those failed. */
  readonly failed: number;
  /** The failures by code and node, commonest first. */
  readonly failures: readonly SweepFailure[];
  /** With `minimize` or `maximize`, the five best settings. Fewer failures come before a better score. */
  readonly best: readonly SweepSetting[];
  /** How many cases did not fail, but gave NaN or nothing for the ranked column. */
  readonly unscored: number;
  /** The states, steps, cases, exits, rules and `implies` that some case reached. */
  readonly reached: readonly ModelPart[];
  /** Those that none did, so that the sweep says nothing about them. */
  readonly unreached: readonly ModelPart[];
}
