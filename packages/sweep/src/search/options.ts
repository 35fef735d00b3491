import type { Signal } from "@sd-logic/core/internal";
import type { ModelPart, SweepOptions, SweepSetting } from "../options.js";

/** What `search` takes. All but `file` and the callbacks are the command's flags. */
export interface SearchOptions {
  /** The TypeScript or JavaScript file that exports the model. Each thread loads it. */
  readonly file: string | { readonly href: string };
  /** The export to use, if the file has several models. */
  readonly model?: string | undefined;
  /** How many ticks a run has. */
  readonly ticks: number;
  /** How many runs' worth of ticks to spend. 1,000 by default; when tuning, enough for 10 settings and 20 more a parameter. */
  readonly budget?: number | undefined;
  /** Decides all that the search tries. 0 by default. */
  readonly seed?: number | undefined;
  /** The seeds that runs may have: any by default. When tuning, each setting runs on all of them, and the default is 0. */
  readonly seeds?: SweepOptions["seeds"];
  /** For each parameter a value, or a list or a span to choose from. */
  readonly params?: SweepOptions["params"];
  /** Tunes the parameters for the least of a column such as `"error.max"`, and ends at no failure. A bare name means its mean. */
  readonly minimize?: string | undefined;
  /** The same, for the greatest. */
  readonly maximize?: string | undefined;
  /** When tuning, more dimensions or fields to show on the page. */
  readonly measure?: string | readonly string[] | undefined;
  /** Says that the model's inputs touch nothing real, so that their `read` may be called. */
  readonly simulated?: boolean | undefined;
  /** Runs the model with `safety: "strict"`. */
  readonly strict?: boolean | undefined;
  /** How long one run may take. A minute by default. */
  readonly timeoutMs?: number | undefined;
  /** The heap of each thread. 1024 by default. */
  readonly memoryMb?: number | undefined;
  /** One for each core by default. The result does not depend on it. */
  readonly threads?: number | undefined;
  /** A `redis://` or `rediss://` address. The runs then go to `sd-logic worker` processes. */
  readonly queue?: string | undefined;
  /** The files to write: `.mcap` for the log of a failure, `.json` for the best parameters, and `.html` for a page. */
  readonly out?: string | readonly string[] | undefined;
  /** Lets the log replace a file. */
  readonly force?: boolean | undefined;
  /** Ends the search early. The promise then resolves with what it has found. */
  readonly signal?: Signal | undefined;
  /** Hears how many runs' worth of ticks are spent, of how many. */
  readonly onProgress?: ((progress: { readonly runs: number; readonly budget: number }) => void) | undefined;
  /** Hears of a queue with no worker and the like. The default prints it with `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** The run that a search found to fail. */
export interface SearchFailure {
  /** An `SdError`'s code, or `Timed_out`, `Out_of_memory` or `Exited`. */
  readonly code: string;
  /** The node at fault, if one is known. */
  readonly node: string | undefined;
  /** The error's message. */
  readonly message: string;
  /** The run's seed. It does not tell what the varies gave: the log does. */
  readonly seed: number;
  /** The values of the parameters that the search was given. */
  readonly params: SweepSetting["params"];
}

/** What `search` resolves to. */
export interface SearchResult {
  /** How many runs' worth of ticks it spent, rounded up. */
  readonly runs: number;
  /** Whether `signal` ended it. */
  readonly stopped: boolean;
  /** The first failure, if it met one and was not tuning. */
  readonly failure: SearchFailure | undefined;
  /** The smallest margin of each rule and goal that was judged, by its name. When tuning, those of the best setting. */
  readonly margins: Readonly<Record<string, number>>;
  /** When tuning, the five best settings. Fewer failures come before a better score. */
  readonly best: readonly SweepSetting[];
  /** The states, steps, cases, exits, rules and `implies` that some run reached. */
  readonly reached: readonly ModelPart[];
  /** Those that none did, so that the search says nothing about them. */
  readonly unreached: readonly ModelPart[];
  /** The files that it wrote. */
  readonly written: readonly string[];
}
