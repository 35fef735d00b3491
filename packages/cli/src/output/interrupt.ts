// Makes a second Ctrl-C end the command, whoever else listens for it.
import { dieOf, STOP_SIGNALS } from "@sd-logic/core/internal";

export { STOP_SIGNALS };

/** A signal that comes again sooner than this is npm passing the first on. */
const ECHO_MS = 500;

let heard = false;

/** Whether one of the signals has come, and something kept the process alive. */
export const wasInterrupted = (): boolean => heard;

/** With no listener, a signal ends even a process whose thread is blocked. So this adds one only beside another. */
function insistOn(signal: NodeJS.Signals): void {
  let phase: "unwatched" | "watched" | "deaf" = "unwatched";
  const deafen = (): void => {
    phase = "deaf";
    process.removeAllListeners(signal);
  };
  function first(): void {
    heard = true;
    if (process.listenerCount(signal) === 0) dieOf(process, signal);
    else setTimeout(deafen, ECHO_MS).unref();
  }
  process.on("newListener", (event: string) => {
    if (event !== signal || phase === "watched") return;
    if (phase === "deaf") return process.nextTick(deafen);
    phase = "watched";
    process.prependOnceListener(signal, first);
  });
}

export function insistOnSignals(): void {
  STOP_SIGNALS.forEach(insistOn);
}
