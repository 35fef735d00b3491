import type { Line, TraceData } from "../document/data.js";
import { indexAt } from "./lookup.js";

/** A trace that grows at one end and is cut at the other. A chart keeps it, so it stays one object. */
export class RollingTrace implements Line, TraceData {
  readonly ticks: number[] = [];
  readonly levels: (number | string | null)[] = [];

  /** `previous` gives the tick of the frame before this one. Ticks that never came are no gap. */
  constructor(
    private readonly previous: () => number,
    readonly stride = 1,
  ) {}

  add(tick: number, level: number): void {
    const last = this.ticks.at(-1);
    if (last !== undefined && last < this.previous()) this.#push(last + 1, null);
    this.#push(tick, Number.isFinite(level) ? level : String(level));
  }

  data(): TraceData {
    return this;
  }

  dropBefore(tick: number): void {
    const count = indexAt(this.ticks, tick - 1) + 1;
    this.ticks.splice(0, count);
    this.levels.splice(0, count);
  }

  #push(tick: number, level: number | string | null): void {
    this.ticks.push(tick);
    this.levels.push(level);
  }
}
