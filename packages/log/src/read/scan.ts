// Walks a log's records, and gives out only the messages that a checksum vouches for.

import { Opcode } from "@mcap/core";
import { CHUNK, FOOTER_COVERED, MESSAGE_HEAD, RECORD_HEAD, SEAL_LENGTH, sealOf } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { Cut, Damage, looksFinished, MAGIC, type RawRecord, readRecord, recordLength, uint64 } from "./records.js";
import type { Source } from "./source.js";

/** The messages among a chunk's records. Unless the chunk is `sound`, they end at the first whose own seal is wrong. */
function messagesOf(records: Buffer, sound: boolean): { texts: string[]; broken: boolean } {
  const texts: string[] = [];
  let crc = 0;
  let sealed = 0;
  for (let at = 0; at + RECORD_HEAD <= records.length; ) {
    const end = at + recordLength(records, at);
    if (end > records.length) break;
    if (records[at] === Opcode.MESSAGE) {
      if (!sound) {
        const seal = Math.max(at, end - SEAL_LENGTH);
        crc = crc32(records.subarray(sealed, seal), crc);
        sealed = seal;
        if (records.toString("latin1", seal, end) !== sealOf(crc)) return { texts, broken: true };
      }
      texts.push(records.toString("utf8", at + MESSAGE_HEAD, end));
    } else if (records[at] !== Opcode.SCHEMA && records[at] !== Opcode.CHANNEL) return { texts, broken: true };
    at = end;
  }
  return { texts, broken: false };
}

export class Scan {
  /** Where the record in hand begins. */
  offset: number;
  /** Whether every tick has been given out, so that only the index is left. */
  pastData = false;
  private crc = 0;

  constructor(
    private readonly source: Source,
    start: number,
  ) {
    this.offset = start;
  }

  private pass({ bytes, whole }: RawRecord): void {
    if (!whole) throw new Cut();
    this.crc = crc32(bytes, this.crc);
    this.offset += bytes.length;
  }

  /** The text of each chunk's messages. It throws `Cut` or `Damage` after the last that is sound. */
  async *messages(): AsyncGenerator<string[]> {
    try {
      yield* this.data();
      await this.summary();
    } catch (error) {
      const mislength = error instanceof Cut && (await looksFinished(this.source));
      throw mislength ? new Damage("a record's length is wrong") : error;
    }
  }

  private async *data(): AsyncGenerator<string[]> {
    this.crc = crc32(await this.source.read(0, this.offset), this.crc);
    for (;;) {
      const record = await readRecord(this.source, this.offset);
      if (record.opcode === Opcode.DATA_END) return this.dataEnd(record);
      if (record.opcode !== Opcode.CHUNK) throw new Damage("a chunk is missing");
      const count = yield* this.chunk(record);
      const index = await readRecord(this.source, this.offset);
      if (index.opcode !== Opcode.MESSAGE_INDEX || recordLength(index.bytes) !== RECORD_HEAD + 6 + 16 * count)
        throw new Damage("a chunk's index is wrong");
      this.pass(index);
    }
  }

  private *chunk(record: RawRecord): Generator<string[], number> {
    const { bytes, whole } = record;
    if (bytes.length < CHUNK.records) throw whole ? new Damage("a chunk is too short") : new Cut();
    const size = recordLength(bytes) - CHUNK.records;
    if (uint64(bytes, CHUNK.size) !== size || uint64(bytes, CHUNK.recordsLength) !== size)
      throw new Damage("a chunk's lengths disagree");
    const records = bytes.subarray(CHUNK.records);
    const sound = whole && crc32(records) === bytes.readUInt32LE(CHUNK.crc);
    const { texts, broken } = messagesOf(records, sound);
    yield texts;
    if (broken || (whole && !sound)) throw new Damage("a chunk's checksum is wrong");
    this.pass(record);
    return texts.length;
  }

  private dataEnd({ bytes, whole }: RawRecord): void {
    if (recordLength(bytes) !== RECORD_HEAD + 4) throw new Damage("a record's length is wrong");
    this.pastData = true;
    if (!whole) throw new Cut();
    if (bytes.readUInt32LE(RECORD_HEAD) !== this.crc) throw new Damage("the checksum of all before it is wrong");
    this.offset += bytes.length;
    this.crc = 0;
  }

  private async summary(): Promise<void> {
    let record = await readRecord(this.source, this.offset);
    for (; record.opcode !== Opcode.FOOTER; record = await readRecord(this.source, this.offset)) {
      // No record has this opcode. A power cut can leave a file padded with zeros.
      if (record.opcode === 0) throw new Damage("the index is broken");
      this.pass(record);
    }
    const { bytes, whole } = record;
    if (!whole) throw new Cut();
    const crc = crc32(bytes.subarray(0, FOOTER_COVERED), this.crc);
    if (bytes.length !== FOOTER_COVERED + 4 || bytes.readUInt32LE(FOOTER_COVERED) !== crc)
      throw new Damage("the checksum of the index is wrong");
    this.offset += bytes.length;
    const rest = await this.source.read(this.offset, MAGIC.length + 1);
    if (!rest.equals(MAGIC.subarray(0, rest.length))) throw new Damage("it does not end as an MCAP file does");
    if (rest.length < MAGIC.length) throw new Cut();
  }
}
