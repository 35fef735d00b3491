import { invalidLog } from "../errors.js";
import type { LoggedTick, LogHeader } from "../format/header.js";
import type { BufferedFile } from "./buffered-file.js";
import type { Chunks } from "./chunks.js";
import type { LogIndex } from "./log-index.js";
import { RecordScan } from "./record-scan.js";
import { Cut, Damage } from "./records.js";
import { type TickParser, tickOf } from "./tick-parser.js";

/** What the readings of one log share. */
export interface LogFile {
  readonly source: BufferedFile;
  readonly header: LogHeader;
  readonly chunks: Chunks;
  readonly index: LogIndex;
  readonly parser: TickParser;
}

const span = (from: number, to: number): string => (from === to ? `tick ${from}` : `ticks ${from} to ${to}`);

/** One pass over some of a log's ticks. It sees that none is missing, and words what goes wrong. */
export class TickStream {
  readonly warnings: string[] = [];
  damage: string | undefined;
  private scan: RecordScan | undefined;

  constructor(private readonly file: LogFile) {}

  get progress(): number {
    const { scan } = this;
    return scan ? (scan.offset - scan.start) / (this.file.source.size - scan.start) : 0;
  }

  get sawAllTicks(): boolean {
    return this.scan?.pastData ?? false;
  }

  async *ticks(from: number, to: number, retried: boolean): AsyncGenerator<LoggedTick> {
    if (from > to) return;
    const { source, header, chunks, index, parser } = this.file;
    const scan = new RecordScan(source, chunks, await index.offsetOf(from));
    this.scan = scan;
    /** The tick that is due, and the one after the last that was met, even before `from`. */
    let [next, reached] = [from, header.firstTick];
    let failed: LoggedTick | undefined;
    let retries = 0;
    let ended = false;
    try {
      reading: for await (const messages of scan.messages()) {
        for (const data of messages) {
          const tick = tickOf(data);
          if (tick > next) this.lack(next, tick - 1);
          if (tick < next && next > from) throw new Damage(`tick ${tick} stands where tick ${next} should`);
          reached = tick + 1;
          if (tick < next) continue;
          const entry = parser.parse(data);
          if (failed) retries++;
          failed = entry.failure && entry;
          if (!failed) next++;
          if (!failed || retried) yield entry;
          if (next > to) break reading;
        }
      }
      ended = next <= to;
    } catch (error) {
      this.endEarly(error, failed ? next : reached, scan.offset);
    }
    if (ended && (scan.nextTick ?? 0) > reached)
      this.warnings.push(this.filtered(reached, (scan.nextTick as number) - 1));
    if (retries > 0)
      this.warnings.push(
        `${source.path} holds failed ticks that were tried again (${retries}). Those tries are skipped.`,
      );
    if (failed && !retried) yield failed;
  }

  private filtered(from: number, to: number): string {
    return `${this.file.source.path} lacks ${span(from, to)}, which another program seems to have filtered out.`;
  }

  private lack(from: number, to: number): never {
    this.damage = this.filtered(from, to);
    throw invalidLog(`${this.damage} Name a part that it holds, with from and to, or use the whole log.`, {
      tick: from,
    });
  }

  /** Warns of a cut, and throws anything else. */
  private endEarly(error: unknown, next: number, offset: number): void {
    const { source, header } = this.file;
    const sound = next > header.firstTick ? `after tick ${next - 1}` : "before its first tick";
    if (error instanceof Damage) {
      this.damage = `${source.path} is damaged ${sound}, near byte ${offset}: ${error.message}.`;
      throw invalidLog(`${this.damage} "sd-logic recover" saves the ticks before that.`, { tick: next });
    }
    if (!(error instanceof Cut)) throw error;
    this.warnings.push(
      `${source.path} is cut short ${sound}. "sd-logic recover" gives it the index that other programs need.`,
    );
  }
}
