import type { Line, TraceData } from "../document/data.js";
import type { Thinnable } from "./budget.js";
import type { ExactTicks } from "./exact-ticks.js";

/** `null` where there is no value. */
export type Level = number | null;

/** A trace is thinned to no fewer stretches than this. */
const MIN_STRETCHES = 32;

/** The last stretch is thinned each time that it gains this many points. */
const BATCH = 64;

/**
 * One line of a plot. Of each stretch of `stride` ticks it keeps the first, last, lowest and highest
 * point, and the first of each odd value: a gap, NaN, an infinity or, if it is `labelled`, any value.
 * So no spike is lost. Of a flat part it keeps the two ends.
 */
export class Trace implements Line, Thinnable {
  stride = 1;
  readonly ticks: number[] = [];
  readonly levels: Level[] = [];
  /** The points before this index are in whole stretches, and thinned. */
  #settled = 0;
  #added = 0;

  constructor(
    private readonly exact: ExactTicks,
    private readonly labelled: boolean,
  ) {}

  get size(): number {
    return this.ticks.length;
  }

  add(tick: number, level: number): void {
    const last = this.ticks.at(-1) ?? tick - 1;
    if (tick > last + 1) this.#push(last + 1, null);
    this.#push(tick, level);
    if (this.stride > 1 && ++this.#added % BATCH === 0) this.settle();
  }

  thin(): void {
    if ((this.ticks.at(-1) ?? 0) - (this.ticks[0] ?? 0) < 2 * MIN_STRETCHES * this.stride) return;
    // A stretch keeps four points, so a shorter one would save nothing.
    this.stride = Math.max(8, 2 * this.stride);
    this.#settled = 0;
    this.settle();
  }

  data(): TraceData {
    this.settle();
    const levels = this.levels.map((level) => (level === null || Number.isFinite(level) ? level : String(level)));
    return { stride: this.stride, ticks: this.ticks, levels };
  }

  /** Thins the newest points. */
  settle(): void {
    const { ticks, levels, stride } = this;
    let length = this.#settled;
    for (let start = length, end = start; start < ticks.length; start = end) {
      const next = (Math.floor((ticks[start] as number) / stride) + 1) * stride;
      while (end < ticks.length && (ticks[end] as number) < next) end++;
      this.#settled = length;
      for (const index of this.#keep(start, end)) {
        ticks[length] = ticks[index] as number;
        levels[length++] = levels[index] as Level;
      }
    }
    ticks.length = levels.length = length;
  }

  #push(tick: number, level: Level): void {
    const { ticks, levels } = this;
    const last = ticks.length - 1;
    if (Object.is(levels[last], level) && Object.is(levels[last - 1], level)) {
      ticks[last] = tick;
    } else {
      ticks.push(tick);
      levels.push(level);
    }
  }

  /** The indexes to keep of one stretch, in order. */
  #keep(start: number, end: number): number[] {
    const kept = [start, end - 1];
    const odd: Level[] = [];
    let [low, high, lowest, highest] = [start, start, Infinity, -Infinity];
    for (let index = start; index < end; index++) {
      const level = this.levels[index] as Level;
      if (level !== null && Number.isFinite(level) && !this.labelled) {
        if (level < lowest) [low, lowest] = [index, level];
        if (level > highest) [high, highest] = [index, level];
      } else if (!odd.includes(level)) {
        odd.push(level);
        kept.push(index);
      }
      if (this.exact.has(this.ticks[index] as number)) kept.push(index);
    }
    return [...new Set([...kept, low, high])].sort((a, b) => a - b);
  }
}
