// How a flat-out run waits for a task's work, which may never end.
import { host } from "../host/host.js";
import type { Signal } from "../host/wait.js";

export const LONG_WAIT_MS = 10_000;

interface Process {
  on?(event: string, listener: () => void): void;
  off?(event: string, listener: () => void): void;
}

/** One listener serves all the waits, since Node.js warns of more than ten. */
const idleCallbacks = new Set<() => void>();

/** Its timers keep the process alive. */
function beforeExit(): void {
  for (const callback of idleCallbacks) host.setTimeout(callback, 0);
}

/** Calls `callback` when Node.js would end for want of anything to do. It returns a function that undoes this. */
function onIdle(callback: () => void): () => void {
  const process = host.process as Process | undefined;
  // The mark tells the `sd-logic` command that the process is not about to end.
  if (idleCallbacks.size === 0) process?.on?.("beforeExit", Object.assign(beforeExit, { "~goesOn": true }));
  idleCallbacks.add(callback);
  return () => {
    idleCallbacks.delete(callback);
    if (idleCallbacks.size === 0) process?.off?.("beforeExit", beforeExit);
  };
}

/**
 * Resolves when `work` does or `signal` aborts, or when Node.js has nothing left to do that could end the work.
 * `onDelay` hears of that case, with `true`, and of a long wait. If it throws, so does the wait.
 */
export function waitForWork(
  work: Promise<void>,
  signal: Signal | undefined,
  onDelay: (isStuck: boolean) => void,
): Promise<void> {
  let stopListening = (): void => {};
  return new Promise<void>((resolve, reject) => {
    function tell(isStuck: boolean): void {
      try {
        onDelay(isStuck);
        if (isStuck) resolve();
      } catch (error) {
        reject(error);
      }
    }
    const wake = (): void => resolve();
    const timer = host.setTimeout(() => tell(false), LONG_WAIT_MS);
    (timer as { unref?(): void }).unref?.();
    const forgetIdle = onIdle(() => tell(true));
    signal?.addEventListener("abort", wake);
    stopListening = () => {
      host.clearTimeout(timer);
      forgetIdle();
      signal?.removeEventListener("abort", wake);
    };
    work.then(wake);
  }).finally(() => stopListening());
}
