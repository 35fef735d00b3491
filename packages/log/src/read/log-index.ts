// Finds the record that holds a tick. What it goes by is only a hint: the ticks that it leads to are checked as any are.
import { Opcode } from "@mcap/core";
import { MESSAGE_HEAD, RECORD_HEAD, timeOf } from "../format/constants.js";
import type { LogHeader } from "../format/header.js";
import type { BufferedFile } from "./buffered-file.js";
import type { Chunks } from "./chunks.js";
import { RecordScan } from "./record-scan.js";
import { Cut, Damage, headsOf, MAGIC, uint64 } from "./records.js";
import { readSummary } from "./summary.js";
import { tickOf } from "./tick-parser.js";

/** A record to start from, and the latest time of any message before the next such. */
interface IndexEntry {
  readonly offset: number;
  time: number;
}

/** Where these fields lie in a chunk and in its index alike; in the index alone; and in a message. */
const END_TIME = RECORD_HEAD + 8;
const CHUNK_OFFSET = RECORD_HEAD + 16;
const LOG_TIME = RECORD_HEAD + 6;

/** The bytes between entries, among messages that are in no chunk. */
const STRIDE = 2 ** 16;

/** For a file with no index: a look at the start of each record. */
function entriesByScanning(source: BufferedFile): IndexEntry[] {
  const entries: IndexEntry[] = [];
  for (const { offset, opcode, bytes } of headsOf(source, MAGIC.length)) {
    if (bytes.length < MESSAGE_HEAD) continue;
    if (opcode === Opcode.CHUNK) entries.push({ offset, time: uint64(bytes, END_TIME) });
    if (opcode !== Opcode.MESSAGE) continue;
    const [last, time] = [entries.at(-1), uint64(bytes, LOG_TIME)];
    if (last && offset - last.offset < STRIDE) last.time = Math.max(last.time, time);
    else entries.push({ offset, time });
  }
  return entries;
}

async function entriesOf(source: BufferedFile): Promise<IndexEntry[]> {
  const indexed = (await readSummary(source))
    .filter((record) => record[0] === Opcode.CHUNK_INDEX && record.length >= CHUNK_OFFSET + 8)
    .map((record) => ({ offset: uint64(record, CHUNK_OFFSET), time: uint64(record, END_TIME) }));
  return indexed.length > 0 ? indexed.sort((a, b) => a.offset - b.offset) : entriesByScanning(source);
}

export class LogIndex {
  private entries: Promise<IndexEntry[]> | undefined;

  constructor(
    private readonly source: BufferedFile,
    private readonly chunks: Chunks,
    private readonly header: LogHeader,
  ) {}

  /** The first sound tick from `offset` on, and the last that shares its record. */
  private async peek(offset: number): Promise<[first: number, last: number] | undefined> {
    try {
      for await (const messages of new RecordScan(this.source, this.chunks, offset).messages())
        if (messages[0]) return [tickOf(messages[0]), tickOf(messages.at(-1) as Buffer)];
    } catch (error) {
      if (!(error instanceof Cut || error instanceof Damage)) throw error;
    }
    return undefined;
  }

  /** The offset of a record shortly before `tick`, or of the first. */
  async offsetOf(tick: number): Promise<number> {
    if (tick <= this.header.firstTick) return MAGIC.length;
    this.entries ??= entriesOf(this.source);
    const entries = await this.entries;
    const time = timeOf(tick, this.header.periodMs);
    const found = entries.findIndex((entry) => entry.time >= time);
    for (let at = found < 0 ? entries.length - 1 : found, step = 1; at > 0; at -= step, step *= 2) {
      const { offset } = entries[at] as IndexEntry;
      const ticks = await this.peek(offset);
      if (ticks && ticks[0] <= tick) return offset;
    }
    return MAGIC.length;
  }

  /** A sound tick at or near the end, or the header's first if there is none. */
  async lastTick(): Promise<number> {
    const ticks = await this.peek(await this.offsetOf(Infinity));
    return ticks?.[1] ?? this.header.firstTick;
  }
}
