// Hears that the process or the page is going, and leaves the way that it goes as it was.
import { yieldToEventLoop } from "./wait.js";

type Listener = (signal?: unknown) => void;

/** Node.js has the first of these, and a browser the others. */
interface Host {
  readonly process?: {
    readonly pid: number;
    prependListener?(event: string, listener: Listener): void;
    off(event: string, listener: Listener): void;
    listenerCount(event: string): number;
    kill(pid: number, signal: string): void;
  };
  addEventListener?(event: string, listener: Listener): void;
  removeEventListener?(event: string, listener: Listener): void;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** All runs share one set of the host's listeners, since Node.js warns of more than ten. */
const callbacks = new Set<() => void>();

function callAll(): void {
  for (const callback of callbacks) callback();
}

function onSignal(signal: unknown): void {
  callAll();
  callbacks.clear();
  listen(false);
  // Listening took the place of the default, which is to die of the signal. A bare `process.emit` names none.
  const { process } = globalThis as Host;
  if (typeof signal === "string" && process?.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(on: boolean): void {
  const host = globalThis as Host;
  host[on ? "addEventListener" : "removeEventListener"]?.("pagehide", callAll);
  if (!host.process?.prependListener) return;
  // First in line, since another listener may throw, or end the process.
  for (const event of ["exit", "uncaughtExceptionMonitor", ...SIGNALS])
    host.process[on ? "prependListener" : "off"]?.(event, SIGNALS.includes(event) ? onSignal : callAll);
}

/** Calls `callback`, which must not throw, when the process or the page may be about to go. It returns its undoing. */
export function onProcessEnd(callback: () => void): () => Promise<void> {
  if (callbacks.size === 0) listen(true);
  callbacks.add(callback);
  return async () => {
    // A signal that has come but not been handled would go with its listener. Two turns always span a poll for it.
    if ((globalThis as Host).process) await yieldToEventLoop().then(yieldToEventLoop);
    if (callbacks.delete(callback) && callbacks.size === 0) listen(false);
  };
}
