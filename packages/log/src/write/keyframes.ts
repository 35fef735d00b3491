import { type Column, type Engine, type Numbering, savePast } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";

/** The fewest ticks between keyframes. A replay from any tick first runs about so many. */
const INTERVAL = 256;
/** Keyframes add at most one part in this many to the ticks' text, so a large state is saved less often. */
const SHARE = 10;

/**
 * Saves, now and then, the state that ticks do not hold: omitted dimensions, and the library's unlogged ones.
 * The rest of a machine's state is in the ticks themselves.
 */
export class Keyframes {
  /** The last tick that has one. */
  since: number | undefined;
  /** Since then, the length of the ticks' text; and since the last try, their count. */
  private length = 0;
  private ticks = 0;
  /** The length at which the state is likely to fit. */
  private needed = 0;

  constructor(
    private readonly engine: Engine,
    private readonly columns: readonly Column[],
    private readonly numbering: Numbering,
  ) {}

  private state(): string | undefined {
    try {
      const state = this.columns.map((column) => [column.sd.name, savePast(this.engine, column, this.numbering)]);
      return JSON.stringify(Object.fromEntries(state));
    } catch (error) {
      // A dimension may be omitted because it cannot be saved. A replay then runs from an earlier keyframe.
      if (error instanceof SdError) return undefined;
      throw error;
    }
  }

  /** The keyframe of the tick that has just finished, if one is due. `length` is that of the tick's text. */
  next(length: number): string | undefined {
    this.length += length;
    if (this.columns.length === 0 || ++this.ticks < INTERVAL || this.length < this.needed) return undefined;
    const state = this.state();
    this.ticks = 0;
    this.needed = SHARE * (state?.length ?? 0);
    if (!state || this.length < this.needed) return undefined;
    this.since = this.engine.tick - 1;
    this.length = 0;
    return state;
  }
}
