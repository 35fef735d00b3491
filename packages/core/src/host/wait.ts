// Waits for a deadline more precisely than a timer does.
import { host, now } from "./host.js";

/** The part of `AbortSignal` that a run uses. */
export interface Signal {
  readonly aborted: boolean;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** Lets timers and I/O run. */
export const yieldToEventLoop = (): Promise<void> =>
  new Promise((resolve) => (host.setImmediate ? host.setImmediate(resolve) : host.setTimeout(resolve, 0)));

function sleep(ms: number, signal: Signal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      host.clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = host.setTimeout(wake, Math.min(ms, 2 ** 31 - 1));
    signal?.addEventListener("abort", wake);
  });
}

/** Timers count whole milliseconds and may fire this much late. */
const TIMER_SLACK_MS = 1.5;
/** On Windows, timers and blocking waits end only at the next step of a clock of 15.6 ms. */
const WINDOWS_SLACK_MS = 17;
/** The longest that the thread is blocked at a time. */
const BLOCK_MS = 0.25;
/** About how far the system oversleeps a block. */
const BLOCK_SLACK_MS = 0.08;

let cell: Int32Array | undefined;

/** Sleeps for less than a timer can, without burning the processor. Only where `setImmediate` says this is no browser. */
function blockFor(ms: number): void {
  if (ms <= 0 || !host.setImmediate || typeof SharedArrayBuffer !== "function") return;
  cell ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(cell, 0, 0, ms);
}

/** Resolves when the monotonic clock reaches `deadline`, or on abort. It always lets timers and I/O run first. */
export async function waitUntil(deadline: number, signal: Signal | undefined): Promise<void> {
  const isCoarse = host.process?.platform === "win32";
  const slack = isCoarse ? WINDOWS_SLACK_MS : TIMER_SLACK_MS;
  let previous: number | undefined;
  do {
    const time = now();
    const left = deadline - time;
    // A clock that stands still is coarse or faked, and only a timer will move it.
    if (time === previous) await sleep(Math.ceil(left), signal);
    else if (left >= 1 + slack) await sleep(Math.floor(left - slack), signal);
    else {
      if (!isCoarse) blockFor(Math.min(left - BLOCK_SLACK_MS, BLOCK_MS));
      await yieldToEventLoop();
    }
    previous = time;
  } while (now() < deadline && !signal?.aborted);
}
