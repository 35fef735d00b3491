// What `sweep`, `search`, `worker` and `shrink` do alike.
import { printable } from "@sd-logic/show/text";
import { reasonFor, type SweepOptions } from "@sd-logic/sweep/internal";
import { SdError } from "sd-logic";
import { BadCall } from "../output/exit.js";
import { STOP_SIGNALS } from "../output/interrupt.js";
import { runToExit, warn } from "../output/outcome.js";
import { showStatus } from "../output/status.js";
import { itemsOf, seedsOf } from "./lists.js";

export interface PoolFlags {
  readonly model?: string;
  readonly threads?: number;
  readonly memory?: number;
}

/** The flags of `sweep` and `search` that the library's options name or write otherwise. */
export interface CaseFlags extends PoolFlags {
  readonly seeds?: string[];
  readonly set?: string[];
  readonly params?: string;
  readonly measure?: string[];
  readonly timeout?: number;
}

type CaseOptions<F> = Omit<F, Exclude<keyof CaseFlags, "model" | "threads">> &
  Pick<SweepOptions, "seeds" | "measure" | "timeoutMs" | "memoryMb">;

/** The library's options for some flags. `--set` and `--params` are left to `paramsReader`. */
export function optionsOf<F extends CaseFlags>(flags: F): CaseOptions<F> {
  const { seeds, set, params, measure, timeout, memory, ...same } = flags;
  return {
    ...same,
    seeds: seeds && seedsOf(seeds),
    measure: measure?.flatMap(itemsOf),
    timeoutMs: timeout,
    memoryMb: memory,
  };
}

const OPTION =
  /`(ticks|seeds|logs|samples|sampleSeed|measure|minimize|maximize|simulated|tolerance|runTasks|memoryMb|threads|queue|out|resume|record|model|budget|seed|force|strict)`/g;
const FLAGS: Readonly<Record<string, string>> = { sampleSeed: "sample-seed", memoryMb: "memory" };

/** The library names its options in backticks. */
const withFlags = (message: string): string => message.replace(OPTION, (_, name: string) => `--${FLAGS[name] ?? name}`);

export const onWarning = (message: string): void => warn(printable(withFlags(message)));

/** What a shell gives for Ctrl-C. */
export const INTERRUPTED = 130;
/** How often progress is told where there is no terminal to draw it on. */
const TELL_MS = 10_000;

/** Shows `line`, which is `undefined` while the model loads. It returns the function that stops that. */
export function showProgress(file: string, line: () => string | undefined): () => void {
  const hide = showStatus(() => [line() ?? `Loading ${file}`]);
  const teller = setInterval(() => line() && !process.stderr.isTTY && console.error(line()), TELL_MS);
  return () => {
    hide();
    clearInterval(teller);
  };
}

/** Runs a command whose `signal` aborts on Ctrl-C and the like. */
export function runUntilStopped(command: (signal: AbortSignal) => Promise<void>): Promise<never> {
  const controller = new AbortController();
  for (const name of STOP_SIGNALS) process.on(name, () => controller.abort());
  return runToExit(() =>
    command(controller.signal).catch((error: unknown) => {
      throw error instanceof SdError ? new BadCall(withFlags(reasonFor(error))) : error;
    }),
  );
}
