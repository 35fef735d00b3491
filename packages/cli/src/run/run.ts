import { printable } from "@sd-logic/show/text";
import type { ModelFlags } from "../flags/options.js";
import { loadModel } from "../load/load-model.js";
import { STOP_SIGNALS, wasInterrupted } from "../output/interrupt.js";
import { count, report, runToExit, warn } from "../output/outcome.js";
import { showStatus } from "../output/status.js";
import { type LiveFlags, liveServer } from "./live.js";
import { overrunNote, progressLine, valueLines } from "./panel.js";

export interface RunFlags extends ModelFlags, LiveFlags {
  readonly ticks?: number;
  readonly seed?: number;
  readonly minMs?: number;
  readonly bestEffort?: boolean;
}

/** The most values that are printed when a run ends. */
const FINAL_ROWS = 40;

/** Aborts on whatever would otherwise end the process without the stop hooks. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  // The model's file may have listened while it loaded.
  if (wasInterrupted()) stop();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  // The reader of a pipe has gone.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", stop);
  process.on("uncaughtException", (error) => {
    report(error);
    stop();
  });
  return controller.signal;
}

export const run = (file: string, flags: RunFlags): Promise<never> =>
  runToExit(async () => {
    const { ticks, seed, minMs } = flags;
    const serveLive = await liveServer(file, flags);
    let isRecorded = true;
    function onWarning(message: string): void {
      isRecorded = false;
      warn(message);
    }
    const { model, record, params } = await loadModel(file, { ...flags, onWarning });
    const machine = model.start({ seed, params });
    const signal = stopSignal();
    const live = await serveLive?.(machine);
    const hide = showStatus((rows) => [...valueLines(machine, rows - 1), progressLine(machine, ticks)]);
    await machine.run({ ticks, minMs, signal, record }).finally(hide).finally(live?.close);
    // The standard output is left to the model.
    const saved = !record ? "" : isRecorded ? ` Recorded to ${flags.record}.` : " The recording failed.";
    const summary = `${signal.aborted ? "Stopped after" : "Ran"} ${count(machine.ticks, "tick")}${overrunNote(machine)}.${saved}`;
    console.error([summary, ...(machine.ticks > 0 ? valueLines(machine, FINAL_ROWS) : [])].map(printable).join("\n"));
  });
