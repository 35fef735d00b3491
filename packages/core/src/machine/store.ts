import { ABSENT } from "../dimension/source.js";
import type { Copies } from "./deep-copy.js";
import { detach } from "./detach.js";
import type { Column, Plan } from "./plan.js";

/** A machine's values, in the rings that its plan lays out. */
export class Store {
  readonly numbers: Float64Array;
  readonly stamps: Float64Array;
  readonly arrays: unknown[][] = [];

  /** An empty store, or a copy of what `from` keeps once `ticks` have finished. */
  constructor(plan: Plan, from: Store | undefined, ticks: number, copies: Copies) {
    this.numbers = from?.numbers.slice() ?? new Float64Array(plan.numbers);
    this.stamps = from?.stamps.slice() ?? new Float64Array(plan.stamps).fill(Number.NaN);
    for (const { sd, numeric, offset, mask, depth } of plan.columns.values()) {
      if (numeric) continue;
      const [ring, source] = [new Array<unknown>(mask + 1).fill(ABSENT), from?.arrays[offset]];
      for (let tick = Math.max(0, ticks - depth - 1); source && tick < ticks; tick++)
        ring[tick & mask] = detach(sd, source[tick & mask], copies);
      this.arrays[offset] = ring;
    }
  }

  /** The value of a tick that the ring still holds, or `ABSENT` if it got none. */
  get({ numeric, offset, mask, width, stamps }: Column, tick: number): unknown {
    if (stamps !== undefined && this.stamps[stamps + (tick & mask)] !== tick) return ABSENT;
    return numeric ? this.numbers[offset + (tick & mask) * width] : this.arrays[offset]?.[tick & mask];
  }

  set({ numeric, offset, mask, width, stamps }: Column, tick: number, value: unknown): void {
    if (stamps !== undefined) this.stamps[stamps + (tick & mask)] = value === ABSENT ? Number.NaN : tick;
    if (!numeric) (this.arrays[offset] as unknown[])[tick & mask] = value;
    else if (value !== ABSENT) this.numbers[offset + (tick & mask) * width] = value as number;
  }
}
