// Keeps a dimension's whole values for the cursor, on fewer ticks as room runs out.
import type { Thinnable } from "./budget.js";
import type { ExactTicks } from "./exact-ticks.js";

/** A dimension's whole value in each run, as text, or `null` where a run has none. */
export interface Sample {
  readonly texts: readonly (string | null)[];
  readonly differs: boolean;
}

/** Samples as columns, which take a third of the memory that objects would. */
export interface SampleColumns {
  readonly ticks: number[];
  /** A column for each run. */
  readonly texts: (string | null)[][];
  readonly differs: boolean[];
}

export const sampleAt = ({ texts, differs }: SampleColumns, index: number): Sample => ({
  texts: texts.map((column) => column[index] ?? null),
  differs: differs[index] ?? false,
});

/** What a sample costs beside its text, in characters. */
const OVERHEAD = 24;

const MIN_STRETCHES = 4;

const emptyColumns = (runs: number): SampleColumns => ({
  ticks: [],
  texts: Array.from({ length: runs }, () => []),
  differs: [],
});

/** A dimension's values at the exact ticks and at every `stride`-th tick. A sample holds until the next one. */
export class Samples implements Thinnable {
  stride = 1;
  size = 0;
  columns: SampleColumns;

  constructor(
    private readonly exact: ExactTicks,
    runs: number,
  ) {
    this.columns = emptyColumns(runs);
  }

  wants(tick: number): boolean {
    return tick % this.stride === 0 || this.exact.has(tick);
  }

  /** Takes the sample of each tick that it wants, in order. */
  add(tick: number, sample: Sample): void {
    const { ticks, texts, differs } = this.columns;
    // Thinning may have moved the newest sample to a tick that was yet to come.
    while ((ticks.at(-1) ?? -1) >= tick) {
      this.size -= this.#sizeOfLast();
      for (const column of [ticks, differs, ...texts]) column.pop();
    }
    if (differs.at(-1) === sample.differs && texts.every((column, run) => column.at(-1) === sample.texts[run])) return;
    ticks.push(tick);
    differs.push(sample.differs);
    for (const [run, column] of texts.entries()) column.push(sample.texts[run] ?? null);
    this.size += this.#sizeOfLast();
  }

  thin(): void {
    const old = this.columns;
    if ((old.ticks.at(-1) ?? 0) - (old.ticks[0] ?? 0) < 2 * MIN_STRETCHES * this.stride) return;
    this.stride *= 2;
    this.columns = emptyColumns(old.texts.length);
    this.size = 0;
    for (const [index, tick] of old.ticks.entries()) this.add(this.exact.next(tick, this.stride), sampleAt(old, index));
  }

  /** Exact ticks are free, since thinning cannot win their room back. */
  #sizeOfLast(): number {
    const { ticks, texts } = this.columns;
    if (this.exact.has(ticks.at(-1) as number)) return 0;
    return texts.reduce((sum, column) => sum + (column.at(-1)?.length ?? 0), OVERHEAD);
  }
}
