// The two ways that a run spends its time.

import { now } from "../host/host.js";
import { type Signal, waitUntil, yieldToEventLoop } from "../host/wait.js";
import type { Engine } from "./engine.js";

/** A tick that ended after the next one was due. */
export interface Overrun {
  readonly tick: number;
  /** How long the tick took. If that is short, something else held up the thread. */
  readonly tookMs: number;
  /** The node that took longest, and how long. */
  readonly node: string | undefined;
  readonly nodeMs: number;
}

interface Pace {
  tick(): void;
  /** A promise if the next tick must wait. */
  wait(): Promise<void> | undefined;
}

/** A tick every `minMs`. Tick `n` is due at `origin + n * minMs`, so that errors do not add up. */
export function paced(
  engine: Engine,
  minMs: number,
  signal: Signal | undefined,
  report: (overrun: Overrun) => void,
): Pace {
  engine.prepare(true);
  let origin = now();
  let sinceOrigin = 0;
  return {
    tick() {
      const began = now();
      engine.advance(true);
      const ended = now();
      if (ended <= origin + ++sinceOrigin * minMs) return;
      // The schedule starts again from here, rather than bursting to catch up.
      origin = ended;
      sinceOrigin = 0;
      const node = engine.plan.steps[engine.slowest]?.name;
      report({ tick: engine.tick - 1, tookMs: ended - began, node, nodeMs: engine.slowestMs });
    },
    wait: () => waitUntil(origin + sinceOrigin * minMs, signal),
  };
}

/** How long a flat-out run may keep timers and I/O waiting. */
const SLICE_MS = 2;
/**
 * Reading the clock costs more than a small tick. While readings come within `QUICK_MS`, one serves a batch of ticks.
 * A run that can be aborted has no batches, since the next ticks may be slow.
 */
const BATCH = 16;
const QUICK_MS = 0.1;

/** One tick after another, with a pause for timers and I/O after each slice. */
export function flatOut(engine: Engine, signal: Signal | undefined): Pace {
  let sliceBegan = now();
  let reading = sliceBegan;
  let untilReading = 0;
  return {
    tick: () => engine.advance(false),
    wait() {
      if (--untilReading > 0) return;
      const previous = reading;
      reading = now();
      if (!signal && reading - previous < QUICK_MS) untilReading = BATCH;
      if (reading - sliceBegan < SLICE_MS) return;
      return yieldToEventLoop().then(() => {
        sliceBegan = now();
      });
    },
  };
}
