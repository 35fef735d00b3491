import { SdError } from "sd-logic";
import type { Failure, LoggedTick, LogHeader } from "../format/header.js";
import { BufferedFile } from "./buffered-file.js";
import { Chunks } from "./chunks.js";
import { type FileHeader, readFileHeader } from "./file-header.js";
import { LogIndex } from "./log-index.js";
import { TickParser } from "./tick-parser.js";
import { type LogFile, TickStream } from "./tick-stream.js";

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
  /** What is wrong near the end, if anything is. `ticks` then counts up to that. */
  readonly damage?: string | undefined;
  readonly warnings?: readonly string[];
}

/** An open log. It streams: only one chunk is in memory at a time. Close it when done. */
export class LogReader {
  readonly path: string;
  /** Its length in bytes when it was opened. */
  readonly size: number;
  readonly header: LogHeader;
  private readonly file: LogFile;
  private last: TickStream | undefined;
  private ending: Promise<LogEnd> | undefined;

  constructor(source: BufferedFile, fileHeader: FileHeader) {
    const { header } = fileHeader;
    this.path = source.path;
    this.size = source.fullSize;
    this.header = header;
    const chunks = new Chunks(fileHeader);
    const index = new LogIndex(source, chunks, header);
    this.file = { source, header, chunks, index, parser: new TickParser(header.dimensions) };
  }

  /** Once `ticks` has ended, what the user should know: that the file is cut short, or that ticks were tried again. */
  get warnings(): string[] {
    return this.last?.warnings ?? [];
  }

  /** The damage that ended the last reading, if any did. */
  get damage(): string | undefined {
    return this.last?.damage;
  }

  /** How far the last reading has come on its way to the end of the file, from 0 to 1. */
  get progress(): number {
    return this.last?.progress ?? 0;
  }

  /** Whether the last reading got past the last tick, whatever it met afterwards. */
  get sawAllTicks(): boolean {
    return this.last?.sawAllTicks ?? false;
  }

  /**
   * The ticks in order, with none missing. Only the last may have failed, unless `retried` also asks for the
   * failures that the run got over by ticking again. Damage throws `Invalid_log` after the last sound tick.
   */
  ticks({ from = 0, to = Infinity }: TickRange = {}, retried = false): AsyncGenerator<LoggedTick> {
    this.last = new TickStream(this.file);
    return this.last.ticks(Math.max(from, this.header.firstTick), to, retried);
  }

  /** Finds the end from the last chunks alone. */
  end(): Promise<LogEnd> {
    this.ending ??= this.findEnd();
    return this.ending;
  }

  private async findEnd(): Promise<LogEnd> {
    const stream = new TickStream(this.file);
    const from = await this.file.index.lastTick();
    let [ticks, failure] = [from, undefined as Failure | undefined];
    try {
      for await (const entry of stream.ticks(from, Infinity, false)) {
        failure = entry.failure;
        ticks = failure ? entry.tick : entry.tick + 1;
      }
    } catch (error) {
      if (!(error instanceof SdError && stream.damage)) throw error;
    }
    return { ticks, failure, damage: stream.damage, warnings: stream.warnings };
  }

  close(): Promise<void> {
    return this.file.source.close();
  }
}

/** Opens a log and reads its header. Anything but a log that this release can read is `Invalid_log`. */
export async function openLog(path: string): Promise<LogReader> {
  const source = await BufferedFile.open(path);
  try {
    return new LogReader(source, await readFileHeader(source));
  } catch (error) {
    await source.close();
    throw error;
  }
}
