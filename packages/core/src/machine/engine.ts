import type { Guard } from "../dimension/kind.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { SdError } from "../errors/sd-error.js";
import { Frame } from "../lang/frame.js";
import type { View } from "../lang/view.js";
import { viewOf } from "../node/step.js";
import type { Rsh } from "../state/rsh.js";
import type { Part } from "./compile.js";
import { type Historian, historianOf } from "./history.js";
import { now } from "./host.js";
import { partsOf } from "./parts.js";
import type { Column, Plan } from "./plan.js";
import { Store } from "./store.js";

/** Hears of every tick of a machine, whoever calls it. */
export interface Observer {
  /** Called when a tick has finished. */
  ticked(): void;
  /** Called when a tick has failed, while `Engine.valueAt` still has what it estimated first. */
  failed(error: SdError): void;
}

/** The plain tick and the timed one, which all of a plan's engines share. */
const made = new WeakMap<Plan, Part[][]>();

/** A machine's state, and its tick. `tick` counts the finished ticks. */
export class Engine extends Frame {
  /** The index of the running step, or -1 between ticks. */
  at = -1;
  /** Whether `run` is driving it. */
  running = false;
  /** The step that took longest in the last timed tick, and how long. */
  slowest = 0;
  slowestMs = 0;
  observers: readonly Observer[] = [];
  readonly store: Store;
  readonly views: readonly View[];
  readonly historyAt: Historian;
  #lapStart = 0;
  readonly #cleared: readonly Column[];
  readonly #ticks: Part[][];

  /** A new engine, or a copy of `from`. */
  constructor(
    readonly plan: Plan,
    seed: number,
    from?: Engine,
  ) {
    super(plan.settings, seed, from);
    this.store = new Store(plan, from?.store);
    this.views = plan.steps.map((step) => viewOf(step, this));
    this.historyAt = historianOf(plan, (column, tick) => this.valueAt(column, tick));
    this.#cleared = [...plan.columns.values()].filter(({ cleared }) => cleared);
    this.#ticks = made.get(plan) ?? [];
    made.set(plan, this.#ticks);
  }

  /** The value of any tick, the one in progress included, or `ABSENT` if it is not kept or not written yet. */
  valueAt(column: Column, tick: number): unknown {
    const ago = this.tick - tick;
    const readyAfter = column.cleared ? -1 : (column.writers[0] as number);
    const held = ago === 0 ? this.at > readyAfter : ago > 0 && tick >= 0 && ago <= column.depth + 1;
    return held ? this.store.get(column, tick) : ABSENT;
  }

  find(sd: AnySd, ago: number): unknown {
    const column = this.plan.columns.get(sd.name);
    return column ? this.valueAt(column, this.tick - ago) : ABSENT;
  }

  span(): number {
    return this.tick;
  }

  put(sd: AnySd, value: unknown): void {
    this.store.set(this.plan.columns.get(sd.name) as Column, this.tick, value);
  }

  rsh(): Rsh {
    return this.historyAt(this.tick);
  }

  override guardsOf(sd: AnySd): readonly Guard[] {
    return (this.plan.columns.get(sd.name) as Column).guards;
  }

  /** Ends the timing of the running step. */
  lap(): void {
    const time = now();
    if (time - this.#lapStart >= this.slowestMs) {
      this.slowestMs = time - this.#lapStart;
      this.slowest = this.at;
    }
    this.#lapStart = time;
  }

  /** The parts of a tick. The first call generates them, which takes a while. */
  prepare(timed: boolean): Part[] {
    const which = timed ? 1 : 0;
    this.#ticks[which] ??= partsOf(this.plan, timed);
    return this.#ticks[which];
  }

  /** Runs one tick, all or nothing. `timed` also finds its slowest step. */
  advance(timed: boolean): void {
    if (this.at >= 0)
      throw new SdError(
        "Invalid_argument: tick was called from inside a node of the same machine. Tick a fork instead.",
      );
    const parts = this.prepare(timed);
    if (timed) {
      this.slowestMs = 0;
      this.#lapStart = now();
    }
    this.attempt++;
    // The tests of length spare a small tick the iterators.
    if (this.#cleared.length > 0) for (const column of this.#cleared) this.store.set(column, this.tick, ABSENT);
    try {
      // V8 does not inline through `call`, so each part is compiled alone, with a full budget for its nodes.
      for (let i = 0; i < parts.length; i++) (parts[i] as Part).call(undefined, this);
    } catch (thrown) {
      const error = this.failure(thrown, this.plan.steps[this.at]?.name ?? "the tick");
      for (const observer of this.observers) observer.failed(error);
      throw error;
    } finally {
      this.at = -1;
    }
    this.tick++;
    if (this.observers.length > 0) for (const observer of this.observers) observer.ticked();
  }
}
