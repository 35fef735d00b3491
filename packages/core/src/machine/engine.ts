import type { Checks } from "../dimension/checks.js";
import { readsOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { isObject } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import { now } from "../host/host.js";
import { Frame } from "../lang/frame.js";
import type { View } from "../lang/view.js";
import { isPicked, type Part, runParts } from "../node/branches.js";
import { failureOf } from "../node/mutations.js";
import { type Step, viewOf } from "../node/step.js";
import type { Rsh } from "../state/rsh.js";
import type { Copies } from "./deep-copy.js";
import { detach } from "./detach.js";
import { type HistoryReader, historyReaderOf } from "./history.js";
import { isCounted } from "./key-counting.js";
import { partsOf } from "./parts.js";
import type { Column, Plan } from "./plan.js";
import type { RingFrame } from "./ring-frame.js";
import { Store } from "./store.js";

/** Hears of every tick of a machine, whoever calls it. */
export interface Observer {
  /** Called when a tick has finished. */
  ticked(): void;
  /** Called when a tick has failed, while `Engine.valueAt` still has what it estimated first. */
  failed(error: SdError): void;
}

/** The ticks, plain or timed and quick or counted, which all of a plan's engines share. */
const made = new WeakMap<Plan, Part<Engine>[][]>();

/** A machine's state, and its tick. `tick` counts the finished ticks. */
export class Engine extends Frame implements RingFrame {
  at = -1;
  /** Whether `run` is driving it. */
  running = false;
  /** The step that took longest in the last timed tick, and how long. */
  slowest = 0;
  slowestMs = 0;
  observers: readonly Observer[] = [];
  /** The parameters that have been set, as the next tick will have them. */
  readonly params: Map<string, unknown>;
  /** What a search has chosen for each `vary`, by its name and then by the span. */
  choices: Readonly<Record<string, readonly (number | null | undefined)[]>> | undefined;
  readonly runs: Int32Array;
  readonly store: Store;
  readonly views: readonly View[];
  readonly historyAt: HistoryReader;
  #lapStart = 0;
  #sought: AnySd | undefined;
  #found: Column | undefined;
  readonly #ticks: Part<Engine>[][];

  /** A new engine, or a copy of `from`. */
  constructor(
    readonly plan: Plan,
    seed: number,
    from?: Engine,
  ) {
    super(plan.settings, seed, from);
    const copies: Copies = new Map();
    this.store = new Store(plan, from?.store, this.tick, copies);
    this.runs = new Int32Array(from?.runs ?? (plan.steps.length as never));
    for (const { sd, fallback } of from ? plan.steps.flatMap(({ requires }) => readsOf(requires)) : [])
      if (isObject(fallback?.value))
        this.copies.set(fallback.value, detach(declarationOf(sd).each ?? sd, from?.own(fallback.value), copies));
    this.views = plan.steps.map((step) => viewOf(step, this));
    this.historyAt = historyReaderOf(plan, (column, tick) => this.valueAt(column, tick));
    this.params = new Map(from?.params);
    this.choices = from?.choices;
    this.#ticks = made.get(plan) ?? [];
    made.set(plan, this.#ticks);
  }

  /** The value of any tick, the one in progress included, or `ABSENT` if it is not kept or not written yet. */
  valueAt(column: Column, tick: number): unknown {
    const ago = this.tick - tick;
    const readyAfter = column.stamps === undefined ? (column.writers[0] as number) : -1;
    const held = ago === 0 ? this.at > readyAfter : ago > 0 && tick >= 0 && ago <= column.depth + 1;
    return held ? this.store.get(column, tick) : ABSENT;
  }

  find(sd: AnySd, ago: number): unknown {
    // A behaviour asks for its cursor on every tick.
    if (sd !== this.#sought) {
      this.#found = this.plan.columns.get(sd.name);
      this.#sought = sd;
    }
    return this.#found ? this.valueAt(this.#found, this.tick - ago) : ABSENT;
  }

  span(sd: AnySd): number {
    return Math.min(this.tick, this.plan.columns.get(sd.name)?.depth ?? 0);
  }

  /** Whether a step has run, or begun to, in the tick that is in progress or has just finished. */
  ran(index: number): boolean {
    return isPicked(this.plan.steps[index]?.scope.branch, this) && (this.at < 0 || index <= this.at);
  }

  put(sd: AnySd, value: unknown): void {
    this.store.set(this.plan.columns.get(sd.name) as Column, this.tick, value);
  }

  rsh(): Rsh {
    return this.historyAt(this.tick);
  }

  override checksOf(sd: AnySd): Checks {
    return (this.plan.columns.get(sd.name) as Column).checks;
  }

  lap(): void {
    const time = now();
    if (time - this.#lapStart >= this.slowestMs) {
      this.slowestMs = time - this.#lapStart;
      this.slowest = this.at;
    }
    this.#lapStart = time;
  }

  /** The parts of a tick. The first call generates them, which takes a while. */
  prepare(timed: boolean, counted = false): Part<Engine>[] {
    const which = (timed ? 1 : 0) + (counted ? 2 : 0);
    this.#ticks[which] ??= partsOf(this.plan, timed, counted);
    return this.#ticks[which];
  }

  /** Runs one tick, all or nothing. `timed` also finds its slowest step. */
  advance(timed: boolean): void {
    if (this.at >= 0)
      throw new SdError(
        "Invalid_argument: tick was called from inside a node of the same machine. Tick a fork instead.",
      );
    const counted = isCounted(this.tick) && this.settings.safety !== "unsafe";
    const parts = (timed || counted ? undefined : this.#ticks[0]) ?? this.prepare(timed, counted);
    if (timed) {
      this.slowestMs = 0;
      this.#lapStart = now();
    }
    this.attempt++;
    try {
      runParts(parts, this);
    } catch (thrown) {
      const error = failureOf(this, this.plan.steps[Math.max(0, this.at)] as Step, thrown);
      try {
        for (const observer of this.observers) observer.failed(error);
      } finally {
        // The next try may take other branches.
        for (const column of this.plan.columns.values()) this.store.set(column, this.tick, ABSENT);
      }
      throw error;
    } finally {
      this.at = -1;
    }
    this.tick++;
    // The test of length spares a small tick the iterator.
    if (this.observers.length > 0) for (const observer of this.observers) observer.ticked();
  }
}
