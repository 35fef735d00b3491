// Hears that the process or the page is ending, and leaves the way that it ends as it was.

type Listener = (signal?: unknown) => void;

interface Process {
  readonly pid: number;
  readonly platform: string;
  prependListener?(event: string, listener: Listener): void;
  off(event: string, listener: Listener): void;
  listeners(event: string): readonly unknown[];
  kill(pid: number, signal: string): void;
}

/** Node.js has the first of these, and a browser the others. */
interface Host {
  readonly process?: Process;
  addEventListener?(event: string, listener: Listener): void;
  removeEventListener?(event: string, listener: Listener): void;
}

/** The signals that ask a program to stop. SIGBREAK is Ctrl-Break on Windows. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;

/**
 * The other signals that end a process, unless it has a use for them. A listener for SIGPROF would break the profiler,
 * and one for SIGSEGV, SIGBUS, SIGFPE, SIGILL or SIGTRAP could turn a crash into a hang.
 */
const OTHER_SIGNALS = ["SIGQUIT", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU", "SIGABRT", "SIGSYS"];
const LINUX_SIGNALS = ["SIGIO", "SIGPWR", "SIGSTKFLT"];

/** `mayEnd`: the process or the page may be about to end. `killed`: a signal will kill the process, after those calls. */
type Moment = "mayEnd" | "killed";

type Subscribe = (moment: Moment, callback: () => void) => () => void;

/** Raises a signal that has no listener. */
export function dieOf(process: Pick<Process, "pid" | "kill">, signal: string): void {
  try {
    process.kill(process.pid, signal);
  } catch {
    // Windows can deliver SIGHUP and SIGBREAK, but not send them.
    process.kill(process.pid, "SIGTERM");
  }
}

function createSubscribe(): Subscribe {
  const host = globalThis as Host;
  const callbacks = { mayEnd: new Set<() => void>(), killed: new Set<() => void>() };
  const isWanted = (): boolean => callbacks.mayEnd.size + callbacks.killed.size > 0;

  function mayEnd(): void {
    for (const callback of callbacks.mayEnd) callback();
  }

  /**
   * Hides from the program's own listeners while they run, since some raise the signal again only if they are alone.
   * They remove themselves first, so listening again at that moment catches it.
   */
  function stepAside(process: Process, signal: string): void {
    function comeBack(): void {
      process.off("removeListener", comeBack);
      listen(isWanted());
    }
    process.off(signal, onSignal);
    process.prependListener?.("removeListener", comeBack);
    void Promise.resolve().then(comeBack);
  }

  function onSignal(signal: unknown): void {
    const process = host.process as Process;
    // A bare `process.emit` names no signal, and kills nothing.
    if (typeof signal !== "string") mayEnd();
    else if (process.listeners(signal).length > 1) {
      if (STOP_SIGNALS.some((name) => name === signal)) mayEnd();
      stepAside(process, signal);
    } else {
      // Listening took the place of the default, which is to die of the signal.
      mayEnd();
      for (const callback of callbacks.killed) callback();
      listen(false);
      dieOf(process, signal);
    }
  }

  function listen(on: boolean): void {
    const { process } = host;
    host[on ? "addEventListener" : "removeEventListener"]?.("pagehide", mayEnd);
    if (!process?.prependListener) return;
    const signals = [...STOP_SIGNALS, ...OTHER_SIGNALS, ...(process.platform === "linux" ? LINUX_SIGNALS : [])];
    for (const event of ["exit", "uncaughtExceptionMonitor", ...signals]) {
      const listener = signals.includes(event) ? onSignal : mayEnd;
      // First in line, since another listener may throw, or end the process.
      if (!on) process.off(event, listener);
      else if (!process.listeners(event).includes(listener)) process.prependListener(event, listener);
    }
  }

  return (moment, callback) => {
    callbacks[moment].add(callback);
    listen(true);
    return () => {
      callbacks[moment].delete(callback);
      listen(isWanted());
    };
  };
}

/** Calls `callback`, which must not throw, at that moment. It returns a function that undoes this. */
export function onProcessEnd(moment: Moment, callback: () => void): () => void {
  // Every bundle of the library shares one listener for each signal, so that any other is known to be the program's.
  const shared = globalThis as Record<symbol, Subscribe | undefined>;
  const key = Symbol.for("sd-logic.onProcessEnd");
  shared[key] ??= createSubscribe();
  return shared[key](moment, callback);
}
