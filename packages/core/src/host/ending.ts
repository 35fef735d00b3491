// Hears that the process or the page is going, and leaves the way that it goes as it was.
import { breathe } from "./wait.js";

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
const hearers = new Set<() => void>();

function tell(): void {
  for (const hearer of hearers) hearer();
}

function onSignal(signal: unknown): void {
  tell();
  hearers.clear();
  listen(false);
  // Listening took the place of the default, which is to die of the signal. A bare `process.emit` names none.
  const { process } = globalThis as Host;
  if (typeof signal === "string" && process?.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(on: boolean): void {
  const host = globalThis as Host;
  host[on ? "addEventListener" : "removeEventListener"]?.("pagehide", tell);
  if (!host.process?.prependListener) return;
  // First in line, since another listener may throw, or end the process.
  for (const event of ["exit", "uncaughtExceptionMonitor", ...SIGNALS])
    host.process[on ? "prependListener" : "off"]?.(event, SIGNALS.includes(event) ? onSignal : tell);
}

/** Calls `hearer`, which must not throw, when the process or the page may be about to go. It returns its undoing. */
export function onEnding(hearer: () => void): () => Promise<void> {
  if (hearers.size === 0) listen(true);
  hearers.add(hearer);
  return async () => {
    // A signal that has come but not been handled would go with its listener. Two turns always span a poll for it.
    if ((globalThis as Host).process) await breathe().then(breathe);
    if (hearers.delete(hearer) && hearers.size === 0) listen(false);
  };
}
