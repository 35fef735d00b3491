// The ticks that a report keeps whole, so that its page can answer `why`.
import type { LoggedTick, LogHeader } from "@sd-logic/log/internal";
import { type Cell, cellOf, type PackedTicks } from "@sd-logic/show/why/packed-ticks";
import type { ExactTicks } from "../thin/exact-ticks.js";
import type { WhyData } from "./data.js";

/** The ticks in a stretch, which is kept or dropped as a whole. */
const LENGTH = 64;
/** About how many characters a number takes. */
const NUMBER = 19;
/** A tick with more of its members' values than this is kept only if it is exact, and with more than that, never. */
const MAX_ROWS = { plain: 1000, exact: 10_000 };

/** Keeps a run's ticks for `why`: all that fit, or else the latest and those around the exact ones. */
export class WhyTicks {
  private readonly kept: (PackedTicks & { size: number })[] = [];
  private size = 0;
  /** The last tick's cells, as they compare. */
  private above: unknown[] = [];

  constructor(
    private readonly header: LogHeader,
    private readonly exact: ExactTicks,
    private readonly characters: number,
  ) {}

  add({ tick, values }: LoggedTick): void {
    const lengthAt = (place: number): number => (values[place] as unknown[]).length ?? 0;
    const rows = this.header.dimensions.reduce((sum, { member }, place) => sum + (member ? lengthAt(place) : 0), 0);
    if (rows > MAX_ROWS[this.exact.has(tick) ? "exact" : "plain"]) return;
    let stretch = this.kept.at(-1);
    if (!stretch || stretch.rows.length === LENGTH || stretch.from + stretch.rows.length < tick) {
      this.makeRoom();
      stretch = { from: tick, rows: [], size: 0 };
      this.kept.push(stretch);
      this.above = [];
    }
    let size = 0;
    const row = this.header.dimensions.map((dimension, place): Cell | null => {
      const cell = cellOf(values[place], dimension, tick);
      const mark = typeof cell === "number" ? cell : JSON.stringify(cell);
      const repeats = mark === this.above[place];
      this.above[place] = mark;
      size += repeats ? "null,".length : typeof mark === "number" ? NUMBER : mark.length;
      return repeats ? null : cell;
    });
    stretch.rows.push(row);
    stretch.size += size;
    this.size += size;
  }

  private makeRoom(): void {
    const isPlain = ({ from }: PackedTicks): boolean =>
      !this.exact.ranges.some(([first, last]) => first < from + 2 * LENGTH && last >= from);
    while (this.size > this.characters) {
      const oldest = this.kept.slice(0, -1).findIndex(isPlain);
      if (oldest < 0) return;
      this.size -= this.kept.splice(oldest, 1)[0]?.size ?? 0;
    }
  }

  data(name: string): WhyData {
    return { name, header: this.header, stretches: this.kept.map(({ from, rows }) => ({ from, rows })) };
  }
}
