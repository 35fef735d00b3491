import type { Thinnable } from "./budget.js";
import type { ExactTicks } from "./exact-ticks.js";

/** A dimension's whole value in each run, as text, or `null` where a run has none. */
export interface Sample {
  readonly tick: number;
  readonly texts: readonly (string | null)[];
  readonly differs: boolean;
}

/** What a sample costs beside its text, in characters. */
const OVERHEAD = 24;

const MIN_STRETCHES = 4;

const isRepeat = (last: Sample | undefined, { texts, differs }: Sample): boolean =>
  last?.differs === differs && last.texts.every((text, run) => text === texts[run]);

/** A dimension's values at the exact ticks and at every `stride`-th tick. A sample holds until the next one. */
export class Samples implements Thinnable {
  stride = 1;
  size = 0;
  list: Sample[] = [];
  #first: number | undefined;

  constructor(private readonly exact: ExactTicks) {}

  wants(tick: number): boolean {
    return tick % this.stride === 0 || this.exact.has(tick);
  }

  /** Takes the sample of each tick that it wants, in order. */
  add(sample: Sample): void {
    this.#first ??= sample.tick;
    // Thinning may have moved the newest sample to a tick that was yet to come.
    while ((this.list.at(-1)?.tick ?? -1) >= sample.tick) this.size -= this.#sizeOf(this.list.pop() as Sample);
    if (isRepeat(this.list.at(-1), sample)) return;
    this.list.push(sample);
    this.size += this.#sizeOf(sample);
  }

  thin(): void {
    const { list } = this;
    if ((list.at(-1)?.tick ?? 0) - (this.#first ?? 0) < 2 * MIN_STRETCHES * this.stride) return;
    this.stride *= 2;
    this.list = [];
    this.size = 0;
    for (const sample of list) this.add({ ...sample, tick: this.exact.next(sample.tick, this.stride) });
  }

  /** Exact ticks are free, since thinning cannot win their room back. */
  #sizeOf({ tick, texts }: Sample): number {
    return this.exact.has(tick) ? 0 : texts.reduce((sum, text) => sum + (text?.length ?? 0), OVERHEAD);
  }
}
