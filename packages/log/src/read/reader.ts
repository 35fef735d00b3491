import { invalidLog } from "../errors.js";
import type { Failure, LoggedTick, LogHeader } from "../format/header.js";
import { parseTick } from "./message.js";
import { type Opening, readOpening } from "./opening.js";
import { Cut, Damage } from "./records.js";
import { Scan } from "./scan.js";
import { Source } from "./source.js";

/** Some of a log's ticks. Both ends count, and may lie beyond the log's. */
export interface TickRange {
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

/** Where a log ends. */
export interface LogEnd {
  /** The number of the tick after the last that finished, as `machine.ticks` had it. */
  readonly ticks: number;
  /** Set if that tick failed. */
  readonly failure: Failure | undefined;
}

/** An open log. It streams: only one chunk is in memory at a time. Close it when done. */
export class LogReader {
  readonly path: string;
  /** Its length in bytes when it was opened. */
  readonly size: number;
  readonly header: LogHeader;
  /** Once `ticks` has ended, what the user should know: that the file is cut short, or that ticks were tried again. */
  warnings: string[] = [];
  /** The damage that ended the last reading, if any did. */
  damage: string | undefined;
  private scan: Scan;

  constructor(
    private readonly source: Source,
    private readonly opening: Opening,
  ) {
    this.path = source.path;
    this.size = source.size;
    this.header = opening.header;
    this.scan = new Scan(source, opening.end);
  }

  /** How much of the file has been read, from 0 to 1. */
  get progress(): number {
    return this.scan.offset / this.size;
  }

  /** Whether the last reading got past the last tick, whatever it met afterwards. */
  get sawAllTicks(): boolean {
    return this.scan.pastData;
  }

  /**
   * The ticks in order, with none missing. Only the last may have failed,
   * unless `retried` also asks for the failures that the run got over by ticking again. Damage throws
   * `Invalid_log` after the last sound tick.
   */
  async *ticks({ from = 0, to = Infinity }: TickRange = {}, retried = false): AsyncGenerator<LoggedTick> {
    const names = this.header.dimensions.map(({ name }) => name);
    this.scan = new Scan(this.source, this.opening.end);
    this.warnings = [];
    this.damage = undefined;
    let next = this.header.firstTick;
    let failed: LoggedTick | undefined;
    let retries = 0;
    try {
      for await (const texts of this.scan.messages()) {
        for (const text of texts) {
          const entry = parseTick(text, names);
          if (entry.tick !== next) throw new Damage(`tick ${entry.tick} stands where tick ${next} should`);
          if (failed) retries++;
          failed = entry.failure && entry;
          if (!failed) next++;
          if ((!failed || retried) && entry.tick >= from && entry.tick <= to) yield entry;
          if (next > to) return;
        }
      }
    } catch (error) {
      this.endEarly(error, next);
    }
    if (retries > 0)
      this.warnings.push(
        `${this.path} holds failed ticks that were tried again (${retries}). Those tries are skipped.`,
      );
    if (failed && !retried && failed.tick >= from) yield failed;
  }

  async end(): Promise<LogEnd> {
    let end: LogEnd = { ticks: this.header.firstTick, failure: undefined };
    for await (const { tick, failure } of this.ticks()) end = { ticks: failure ? tick : tick + 1, failure };
    return end;
  }

  /** Warns of a cut, and throws anything else. */
  private endEarly(error: unknown, next: number): void {
    const { path } = this;
    const sound = next > this.header.firstTick ? `after tick ${next - 1}` : "before its first tick";
    if (error instanceof Damage) {
      this.damage = `${path} is damaged ${sound}, near byte ${this.scan.offset}: ${error.message}.`;
      throw invalidLog(`${this.damage} "sd-logic recover" saves the ticks before that.`, { tick: next });
    }
    if (!(error instanceof Cut)) throw error;
    this.warnings.push(
      `${path} is cut short ${sound}. "sd-logic recover" gives it the index that other programs need.`,
    );
  }

  close(): Promise<void> {
    return this.source.close();
  }
}

/** Opens a log and reads its header. Anything but a log that this release can read is `Invalid_log`. */
export async function openLog(path: string): Promise<LogReader> {
  const source = await Source.open(path);
  try {
    return new LogReader(source, await readOpening(source));
  } catch (error) {
    await source.close();
    throw error;
  }
}
