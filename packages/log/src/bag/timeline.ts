// From a message's log time to its time in the run. The two differ where the recorder's clock jumped forward.
import { SdError } from "sd-logic";
import type { FileIndex } from "./file-index.js";
import type { Bag } from "./open.js";
import { messagesIn } from "./records.js";
import { seconds } from "./text.js";

/** A stretch with no message on any topic gets a warning if it passes both of these, */
const LONG_GAP = { ms: 600_000, ticks: 10_000 };
/** and is taken for a jump of the clock, and skipped, if it passes both of these. */
const JUMP = { ms: 3_600_000, ticks: 1_000_000 };

/** Two log times, in nanoseconds. */
type Span = readonly [from: bigint, to: bigint];

/** Milliseconds from the bag's start, or a log time in nanoseconds. */
type BagTime = number | bigint;

interface Range {
  readonly from: BagTime | undefined;
  readonly to: BagTime | undefined;
}

const nanoseconds = ({ ms, ticks }: typeof JUMP, periodMs: number): number => Math.max(ms, ticks * periodMs) * 1e6;

/** Spans that cover a file's messages, and hold no gap over `longest`. Only a block that might hide one is read. */
async function spansOf(file: FileIndex, longest: number): Promise<Span[]> {
  const spans: Span[] = [];
  const source = await file.open();
  try {
    for (const block of file.blocks) {
      if (block.last - block.first <= longest) {
        spans.push([block.first, block.last]);
        continue;
      }
      const messages = await messagesIn(file, source, block);
      let span: [bigint, bigint] | undefined;
      for (const time of BigUint64Array.from(messages, ({ time }) => time).sort()) {
        if (span && time - span[1] <= longest) span[1] = time;
        else {
          span = [time, time];
          spans.push(span);
        }
      }
    }
  } finally {
    await source.close();
  }
  return spans;
}

/** The part of a bag that is played. Its times are in nanoseconds from tick 0. */
export class Timeline {
  /** The gaps that are skipped, each with what is left of it. */
  private readonly jumps: { readonly gap: Span; readonly kept: bigint }[];
  private readonly start: number = 0;
  /** The time at which it ends. */
  readonly end: number;

  private constructor(
    private readonly path: string,
    private readonly whole: Span,
    private readonly gaps: readonly Span[],
    periodMs: number,
    { from = 0, to = Infinity }: Range,
  ) {
    // A recorder on simulated time stamps 0 on what it hears before the first /clock. That belongs to the start.
    this.jumps = gaps
      .filter(([before, after]) => before === 0n || after - before > nanoseconds(JUMP, periodMs))
      .map((gap) => ({ gap, kept: gap[0] === 0n ? 0n : BigInt(Math.round(periodMs * 1e6)) }));
    const offsetOf = (time: BagTime): number => (typeof time === "bigint" ? this.timeOf(time) : Math.round(time * 1e6));
    const length = this.timeOf(whole[1]);
    const [start, end] = [Math.max(0, offsetOf(from)), Math.min(length, offsetOf(to))];
    if (start > end)
      throw new SdError(
        `Invalid_argument: nothing of ${path} lies between from and to. It lasts ${length / 1e6} ms, and its log times run from ${whole[0]}n to ${whole[1]}n.`,
      );
    this.start = start;
    this.end = end - start;
  }

  static async of(bag: Bag, periodMs: number, range: Range): Promise<Timeline> {
    const longest = nanoseconds(LONG_GAP, periodMs);
    let spans: Span[] = [];
    for (const file of bag.files) spans = spans.concat(await spansOf(file, longest));
    spans.sort(([a], [b]) => Number(a - b));
    const [first] = spans[0] as Span;
    const gaps: Span[] = [];
    let last = first;
    for (const [from, to] of spans) {
      if (from - last > longest) gaps.push([last, from]);
      if (to > last) last = to;
    }
    return new Timeline(bag.path, [first, last], gaps, periodMs, range);
  }

  /** The time in the run of a log time. It is below 0 or above `end` for what is not played. */
  timeOf(logTime: bigint): number {
    let offset = logTime - this.whole[0];
    for (const { gap, kept } of this.jumps) {
      if (logTime >= gap[1]) offset -= gap[1] - gap[0] - kept;
      else if (logTime > gap[0]) offset -= logTime - gap[0] - kept / 2n;
    }
    return Number(offset) - this.start;
  }

  /** Whether any of the time between two log times is played. */
  overlaps(first: bigint, last: bigint): boolean {
    return this.timeOf(last) >= 0 && this.timeOf(first) <= this.end;
  }

  /** One warning for the gaps that the run skips, and one for those that it sits through. */
  warnings(): string[] {
    const skipped = this.jumps.map(({ gap }) => gap);
    const crossed = skipped.filter(([from, to]) => this.timeOf(from) >= 0 && this.timeOf(to) <= this.end);
    const silent = this.gaps.filter((gap) => !skipped.includes(gap) && this.overlaps(gap[0] + 1n, gap[1] - 1n));
    const tell = ([gap, ...more]: Span[], outcome: string): string[] => {
      if (!gap) return [];
      if (gap[0] === 0n)
        return [
          `${this.path} has messages stamped 0, from before its clock was set. They are played with the first of the rest, at ${seconds(gap[1])}.`,
          ...tell(more, outcome),
        ];
      const others = more.length > 0 ? `, nor in ${more.length} more such ${more.length > 1 ? "gaps" : "gap"}` : "";
      return [`${this.path} has no message between ${seconds(gap[0])} and ${seconds(gap[1])}${others}. ${outcome}`];
    };
    return [
      ...tell(crossed, "That is taken for a jump of its clock, and played as one tick."),
      ...tell(silent, "That is played as silence. If its clock jumped, choose one side with from or to."),
    ];
  }
}
