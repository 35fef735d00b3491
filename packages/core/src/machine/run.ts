import { demand, demandFunction, demandMs, demandOptions, demandWhole } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { Signal } from "../host/wait.js";
import type { Body } from "../node/step.js";
import type { Engine } from "./engine.js";
import type { Machine } from "./machine.js";
import { flatOut, type Overrun, paced } from "./pace.js";
import { type AnyUntil, watch } from "./until.js";

/** What the `record` option takes. `sd-logic/log` makes them. */
export interface Recorder {
  /** Begins to record a machine. */
  "~attach"(machine: Machine): Promise<Attachment>;
}

export interface Attachment {
  /** A promise if the run must wait before its next tick. It must settle on abort too. */
  ready?(signal: Signal | undefined): Promise<void> | undefined;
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

/** A machine as its run sees it, which keeps count of the overruns. */
type Counting = Machine & { overruns: number; lastOverrun: Overrun | undefined };

/** Drives a machine until its options say stop. */
export async function run(machine: Counting, engine: Engine, options: RunOptions<unknown>): Promise<void> {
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

  function report(overrun: Overrun): void {
    machine.overruns++;
    machine.lastOverrun = overrun;
    onOverrun?.(overrun);
  }

  const workers = engine.plan.steps.flatMap(({ worker }) => worker ?? []);
  // A run that keeps time lets a late result land late.
  const awaitsWork = minMs === 0 && workers.length > 0;

  async function loop(attachment: Attachment | undefined, signal: Signal | undefined): Promise<void> {
    const pace = minMs > 0 ? paced(engine, minMs, signal, report) : flatOut(engine, signal);
    for (let left = ticks; left > 0 && !signal?.aborted; left--) {
      if (awaitsWork) {
        for (const worker of workers) {
          const working = worker.ready(engine, signal);
          if (working) await working;
        }
        if (signal?.aborted) return;
      }
      pace.tick();
      if (done?.() || left === 1 || signal?.aborted) return;
      const pause = attachment?.ready?.(signal);
      if (pause) {
        await pause;
        if (signal?.aborted) return;
      }
      const wait = pace.wait();
      if (wait) await wait;
    }
  }

  engine.running = true;
  try {
    const attachment = record && (await record["~attach"](machine));
    const hooks = engine.plan.steps.find((step) => step.hooks)?.hooks;
    const body: Body = (signal) =>
      loop(attachment, signal).finally(() => {
        for (const worker of workers) worker.stop(engine);
      });
    const ran = hooks ? hooks.around(engine, signal, body) : body(signal);
    // The log closes however the run ends, and the run's own error comes before the log's.
    try {
      await ran.finally(() => attachment?.close());
    } finally {
      await ran;
    }
  } finally {
    engine.running = false;
  }
}
