// What `sweep`, `worker` and `shrink` do alike.
import { printable } from "@sd-logic/show/text";
import { reasonFor } from "@sd-logic/sweep/internal";
import { SdError } from "sd-logic";
import { BadCall } from "../output/exit.js";
import { STOP_SIGNALS } from "../output/interrupt.js";
import { runToExit, warn } from "../output/outcome.js";

export interface PoolFlags {
  readonly model?: string;
  readonly threads?: number;
  readonly memory?: number;
}

const OPTION =
  /`(ticks|seeds|logs|samples|sampleSeed|measure|minimize|maximize|simulated|tolerance|memoryMb|threads|queue|out|resume|record|model)`/g;
const FLAGS: Readonly<Record<string, string>> = { sampleSeed: "sample-seed", memoryMb: "memory" };

/** The library names its options in backticks. */
const withFlags = (message: string): string => message.replace(OPTION, (_, name: string) => `--${FLAGS[name] ?? name}`);

export const onWarning = (message: string): void => warn(printable(withFlags(message)));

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
