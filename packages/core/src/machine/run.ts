import { demand, demandFunction, demandMs, demandOptions, demandWhole } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { Engine } from "./engine.js";
import { withCleanUp, withHooks } from "./hooks.js";
import { now } from "./host.js";
import type { Machine } from "./machine.js";
import { type AnyUntil, watch } from "./until.js";
import { breathe, type Signal, waitUntil } from "./wait.js";

/** A tick that ended after the next one was due. */
export interface Overrun {
  readonly tick: number;
  /** How long the tick took. If that is short, something else held up the thread. */
  readonly tookMs: number;
  /** The node that took longest, and how long. */
  readonly node: string | undefined;
  readonly nodeMs: number;
}

/** What the `record` option takes. `sd-logic/log` makes them. */
export interface Recorder {
  /** Begins to record a machine. */
  "~attach"(machine: Machine): Promise<Attachment>;
}

export interface Attachment {
  /** A promise if the run must wait before its next tick. */
  ready?(): Promise<void> | undefined;
  close(): Promise<void>;
}

export interface RunOptions<Until = AnyUntil> {
  /** How many more ticks to run. No limit if absent. */
  readonly ticks?: number | undefined;
  /** Ends the run after the first tick on which it is true. */
  readonly until?: Until | undefined;
  /** Ends the run between two ticks. The promise then resolves as usual. */
  readonly signal?: Signal | undefined;
  /** The wall-clock period. The model's `periodMs` by default; 0 runs flat out. */
  readonly minMs?: number | undefined;
  /** Hears of each overrun. */
  readonly onOverrun?: ((overrun: Overrun) => void) | undefined;
  /** Writes the run to a log. See `sd-logic/log`. */
  readonly record?: Recorder | undefined;
}

export const RUN_OPTIONS = "ticks, until, signal, minMs, onOverrun, record";

/** How long a flat-out run may keep timers and I/O waiting. */
const SLICE_MS = 2;

/** Drives a machine until its options say stop. `count` is told of each overrun. */
export async function run(
  machine: Machine,
  engine: Engine,
  options: RunOptions<unknown>,
  count: (overrun: Overrun) => void,
): Promise<void> {
  demandOptions(options, "the options of run", RUN_OPTIONS);
  const { ticks = Infinity, until, signal, minMs = engine.settings.periodMs, onOverrun, record } = options;
  if (ticks !== Infinity) demandWhole(ticks, "ticks");
  demandMs(minMs, "minMs");
  demand(signal === undefined || typeof signal?.addEventListener === "function", "signal", "an AbortSignal", signal);
  demand(
    record === undefined || typeof record?.["~attach"] === "function",
    "record",
    "a recorder from sd-logic/log",
    record,
  );
  demandFunction(onOverrun, "onOverrun", true);
  if (engine.running || engine.at >= 0)
    throw new SdError("Invalid_argument: this machine is already running. Await that run, or run a fork.");
  const done = until === undefined ? undefined : watch(engine, machine.model.nodes, until);

  async function loop(attachment: Attachment | undefined): Promise<void> {
    // Paced, tick `n` is due at `origin + n * minMs`, so that errors do not add up.
    let origin = now();
    let sinceOrigin = 0;
    for (let left = ticks; left > 0 && !signal?.aborted; left--) {
      const began = minMs > 0 ? now() : 0;
      engine.advance(minMs > 0);
      const ended = now();
      if (minMs > 0 && ended > origin + ++sinceOrigin * minMs) {
        // The schedule starts again from here, rather than bursting to catch up.
        origin = ended;
        sinceOrigin = 0;
        const node = engine.plan.steps[engine.slowest]?.name;
        const overrun = { tick: engine.tick - 1, tookMs: ended - began, node, nodeMs: Math.max(0, engine.slowestMs) };
        count(overrun);
        onOverrun?.(overrun);
      }
      if (done?.() || left === 1 || signal?.aborted) return;
      const pause = attachment?.ready?.();
      if (pause) await pause;
      if (minMs > 0) await waitUntil(origin + sinceOrigin * minMs, signal);
      else if (ended - origin > SLICE_MS) {
        await breathe();
        origin = now();
      }
    }
  }

  engine.running = true;
  try {
    const attachment = record && (await record["~attach"](machine));
    await withCleanUp(
      () => withHooks(engine.plan.steps, () => loop(attachment)),
      async () => attachment?.close(),
    );
  } finally {
    engine.running = false;
  }
}
