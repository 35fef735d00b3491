// Finds the record that holds a tick. What it goes by is only a hint: the ticks that it leads to are checked as any are.
import { Opcode } from "@mcap/core";
import { MESSAGE_HEAD, RECORD_HEAD, timeOf } from "../format/constants.js";
import type { LogHeader } from "../format/header.js";
import type { Chunks } from "./chunks.js";
import { tickOf } from "./message.js";
import { Cut, Damage, headsOf, MAGIC, uint64 } from "./records.js";
import { Scan } from "./scan.js";
import type { Source } from "./source.js";
import { readSummary } from "./summary.js";

/** A record to start from, and the latest time of any message before the next such. */
interface Landmark {
  readonly offset: number;
  time: number;
}

/** Where these fields lie in a chunk and in its index alike; in the index alone; and in a message. */
const END_TIME = RECORD_HEAD + 8;
const CHUNK_OFFSET = RECORD_HEAD + 16;
const LOG_TIME = RECORD_HEAD + 6;

/** The bytes between landmarks, among messages that are in no chunk. */
const STRIDE = 2 ** 16;

/** For a file with no index: a glance at the start of each record. */
function hop(source: Source): Landmark[] {
  const marks: Landmark[] = [];
  for (const { offset, opcode, bytes } of headsOf(source, MAGIC.length)) {
    if (bytes.length < MESSAGE_HEAD) continue;
    if (opcode === Opcode.CHUNK) marks.push({ offset, time: uint64(bytes, END_TIME) });
    if (opcode !== Opcode.MESSAGE) continue;
    const [last, time] = [marks.at(-1), uint64(bytes, LOG_TIME)];
    if (last && offset - last.offset < STRIDE) last.time = Math.max(last.time, time);
    else marks.push({ offset, time });
  }
  return marks;
}

async function landmarksOf(source: Source): Promise<Landmark[]> {
  const indexed = (await readSummary(source))
    .filter((record) => record[0] === Opcode.CHUNK_INDEX && record.length >= CHUNK_OFFSET + 8)
    .map((record) => ({ offset: uint64(record, CHUNK_OFFSET), time: uint64(record, END_TIME) }));
  return indexed.length > 0 ? indexed.sort((a, b) => a.offset - b.offset) : hop(source);
}

export class Finder {
  private landmarks: Promise<Landmark[]> | undefined;

  constructor(
    private readonly source: Source,
    private readonly chunks: Chunks,
    private readonly header: LogHeader,
  ) {}

  /** The first sound tick from `offset` on, and the last that shares its record. */
  private async peek(offset: number): Promise<[first: number, last: number] | undefined> {
    try {
      for await (const messages of new Scan(this.source, this.chunks, offset).messages())
        if (messages[0]) return [tickOf(messages[0]), tickOf(messages.at(-1) as Buffer)];
    } catch (error) {
      if (!(error instanceof Cut || error instanceof Damage)) throw error;
    }
    return undefined;
  }

  /** The offset of a record shortly before `tick`, or of the first. */
  async offsetOf(tick: number): Promise<number> {
    if (tick <= this.header.firstTick) return MAGIC.length;
    this.landmarks ??= landmarksOf(this.source);
    const marks = await this.landmarks;
    const time = timeOf(tick, this.header.periodMs);
    const found = marks.findIndex((mark) => mark.time >= time);
    for (let at = found < 0 ? marks.length - 1 : found, step = 1; at > 0; at -= step, step *= 2) {
      const { offset } = marks[at] as Landmark;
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
