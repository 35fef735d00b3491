// All that a live view does on the machine's thread: it copies each tick, and posts it.
import {
  ABSENT,
  type Column,
  declarationOf,
  type Engine,
  engineOf,
  type Observer,
  reasonOf,
  savedForm,
} from "@sd-logic/core/internal";
import { clip } from "@sd-logic/show/text";
import type { Machine, SdError } from "sd-logic";
import type { ToServer } from "../messages.js";
import { Copier, TOO_LARGE } from "./copy.js";

/** The most fields and elements of one value, and of all the values of a tick. */
const MAX_PARTS = 4096;
const MAX_FRAME_PARTS = 2 * MAX_PARTS;
/** The library's own values have a share apart from that. Nearly all of it goes to the members of an `instances`. */
const MAX_INTERNAL_PARTS = 4 * MAX_PARTS;

/** A message weighs its parts, but at least this. */
const MIN_WEIGHT = 400;
/** The weight that may be posted in a millisecond, and in a burst. A quicker run is sampled. */
const WEIGHT_PER_MS = 500;
const BURST = 200_000;
/** Nothing is posted while the server is this far behind. */
const MAX_BACKLOG = 1_000_000;

const FAILURE_LENGTH = 2000;

export class Tap implements Observer {
  readonly #engine: Engine;
  readonly #copier = new Copier();
  /** By column: the last value that was too large, which need not be walked again. */
  readonly #large: unknown[] = [];
  #credit = BURST;
  #ms = performance.now();
  /** How many ticks had finished at the last frame. */
  #shown = 0;
  #overruns = 0;
  #failure: string | undefined;
  /** Whether the server has yet to hear of a change in `#failure`. */
  #isStale = false;

  constructor(
    private readonly machine: Machine,
    private readonly columns: readonly Column[],
    private readonly backlog: Int32Array,
    private readonly post: (message: ToServer) => void,
  ) {
    this.#engine = engineOf(machine);
    this.#engine.observers = [...this.#engine.observers, this];
    this.#postFrame();
    this.#postProgress(false);
  }

  ticked(): void {
    this.#isStale ||= this.#failure !== undefined;
    this.#failure = undefined;
    if (!this.#mayPost()) return;
    this.#postFrame();
    if (this.#isStale || this.machine.overruns !== this.#overruns) this.#postProgress(false);
  }

  failed({ message }: SdError): void {
    this.#failure = clip(message, FAILURE_LENGTH);
    this.#isStale = true;
    if (this.#mayPost()) this.#postProgress(false);
  }

  /** Posts the last tick and the end, and hears no more. */
  end(): void {
    this.#engine.observers = this.#engine.observers.filter((observer) => observer !== this);
    this.#postFrame();
    this.#postProgress(true);
  }

  #mayPost(): boolean {
    const ms = performance.now();
    this.#credit = Math.min(BURST, this.#credit + (ms - this.#ms) * WEIGHT_PER_MS);
    this.#ms = ms;
    return this.#credit > 0 && Atomics.load(this.backlog, 0) < MAX_BACKLOG;
  }

  #charge(parts: number): number {
    const weight = Math.max(MIN_WEIGHT, parts);
    this.#credit -= weight;
    Atomics.add(this.backlog, 0, weight);
    return weight;
  }

  #postProgress(ended: boolean): void {
    const { ticks, overruns, lastOverrun } = this.machine;
    this.#overruns = overruns;
    this.#isStale = false;
    const progress = { ticks, overruns, lastOverrun, failure: this.#failure, ended };
    this.post({ op: "progress", progress, weight: this.#charge(0) });
  }

  #postFrame(): void {
    const { columns } = this;
    const engine = this.#engine;
    if (this.#shown === engine.tick) return;
    this.#shown = engine.tick;
    const tick = engine.tick - 1;
    const values: unknown[] = [];
    const absent: number[] = [];
    let [parts, internalParts] = [0, 0];
    for (let index = 0; index < columns.length; index++) {
      const value = engine.valueAt(columns[index] as Column, tick);
      if (typeof value === "number" || typeof value === "boolean") values.push(value);
      else if (value === ABSENT) absent.push(values.push(null) - 1);
      else if (value !== undefined && value === this.#large[index]) values.push(TOO_LARGE);
      else if (declarationOf((columns[index] as Column).sd).internal) {
        values.push(this.#copy(index, value, tick, MAX_INTERNAL_PARTS - internalParts));
        internalParts += this.#copier.parts;
      } else {
        values.push(this.#copy(index, value, tick, Math.min(MAX_PARTS, MAX_FRAME_PARTS - parts)));
        parts += this.#copier.parts;
      }
    }
    this.post({
      op: "frame",
      frame: { tick, ms: this.#ms, values, absent },
      weight: this.#charge(columns.length + parts + internalParts),
    });
  }

  #copy(index: number, value: unknown, tick: number, limit: number): unknown {
    try {
      const copy = this.#copier.copy(savedForm((this.columns[index] as Column).sd, value, tick), limit);
      this.#large[index] = copy === TOO_LARGE && limit === MAX_PARTS ? value : undefined;
      return copy;
    } catch (error) {
      // A codec or a getter threw. A fault in a display must not stop a robot.
      return clip(`(cannot be shown: ${reasonOf(error)})`, 200);
    }
  }
}
