import { ABSENT } from "../dimension/source.js";
import type { Column, Plan } from "./plan.js";

/** A machine's values, in the rings that its plan lays out. */
export class Store {
  readonly numbers: Float64Array;
  readonly arrays: unknown[][] = [];

  /** An empty store, or a copy of `from`. */
  constructor(plan: Plan, from?: Store) {
    this.numbers = from?.numbers.slice() ?? new Float64Array(plan.numbers);
    for (const { numeric, offset, mask } of plan.columns.values())
      if (!numeric) this.arrays[offset] = from?.arrays[offset]?.slice() ?? new Array<unknown>(mask + 1).fill(ABSENT);
  }

  /** The value of a tick that the ring still holds. */
  get({ numeric, offset, mask, width }: Column, tick: number): unknown {
    return numeric ? this.numbers[offset + (tick & mask) * width] : this.arrays[offset]?.[tick & mask];
  }

  set({ numeric, offset, mask, width }: Column, tick: number, value: unknown): void {
    if (numeric) this.numbers[offset + (tick & mask) * width] = value as number;
    else (this.arrays[offset] as unknown[])[tick & mask] = value;
  }
}
