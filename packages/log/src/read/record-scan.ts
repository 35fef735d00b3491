// Walks a log's records. Other programs may have laid them out anew, and added their own.
import { Opcode } from "@mcap/core";
import { ENDING, FOOTER_COVERED, RECORD_HEAD } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import type { BufferedFile } from "./buffered-file.js";
import type { Chunks } from "./chunks.js";
import { Cut, Damage, fieldsOf, isMetadata, looksFinished, MAGIC, readRecord, recordLength } from "./records.js";

/** The opcodes that the data section may have. Those from `PRIVATE` up are for any program to use. */
const IN_DATA: ReadonlySet<number> = new Set([
  Opcode.HEADER,
  Opcode.SCHEMA,
  Opcode.CHANNEL,
  Opcode.MESSAGE,
  Opcode.CHUNK,
  Opcode.MESSAGE_INDEX,
  Opcode.ATTACHMENT,
  Opcode.METADATA,
]);
const PRIVATE = 0x80;

/** How much of a record tells what to do with it. */
const HEAD = 32;
/** How much is read at a time of a record that is only passed over. */
const PIECE = 2 ** 20;

export class RecordScan {
  /** Where the record in hand begins. */
  offset: number;
  /** Whether every tick has been given out, so that only the index is left. */
  pastData = false;
  /** The tick after the last that was recorded, if the scan has met the record that says so. */
  nextTick: number | undefined;
  /** The checksum of the section so far, unless the scan began within it. */
  private crc: number | undefined;

  constructor(
    private readonly source: BufferedFile,
    private readonly chunks: Chunks,
    readonly start: number,
  ) {
    this.offset = start;
    if (start === MAGIC.length) this.crc = crc32(MAGIC);
  }

  /** The data of each record's ticks. It throws `Cut` or `Damage` after the last that is sound. */
  async *messages(): AsyncGenerator<readonly Buffer[]> {
    try {
      yield* this.data();
      // A scan that has skipped ahead should not take the longer for a longer index.
      if (this.start === MAGIC.length) await this.summary();
      else if (!(await looksFinished(this.source))) throw new Cut();
    } catch (error) {
      const mislength = error instanceof Cut && (await looksFinished(this.source));
      throw mislength ? new Damage("a record's length is wrong") : error;
    }
  }

  private async head(): Promise<Buffer> {
    const head = await this.source.read(this.offset, HEAD);
    if (head.length < RECORD_HEAD) throw new Cut();
    return head;
  }

  /** Moves past the record in hand, however long it is. */
  private async pass(head: Buffer): Promise<void> {
    const end = this.offset + recordLength(head);
    if (end > this.source.size) throw new Cut();
    for (let at = this.offset; this.crc !== undefined && at < end; at += PIECE)
      this.crc = crc32(await this.source.read(at, Math.min(PIECE, end - at)), this.crc);
    this.offset = end;
  }

  private async *data(): AsyncGenerator<readonly Buffer[]> {
    const { source, chunks } = this;
    for (let head = await this.head(); head[0] !== Opcode.DATA_END; head = await this.head()) {
      const opcode = head.readUInt8();
      if (opcode < PRIVATE && !IN_DATA.has(opcode)) throw new Damage("a record is of no known kind");
      if (opcode === Opcode.CHUNK || opcode === Opcode.MESSAGE) {
        const record = await readRecord(source, this.offset);
        const contents = opcode === Opcode.CHUNK ? await chunks.read(record, this.offset) : chunks.loose(record);
        yield contents.messages;
        if (contents.damage) throw new Damage(contents.damage);
      } else if (opcode === Opcode.MESSAGE_INDEX && head.length >= RECORD_HEAD + 6) {
        // In a file with no end, a wrong length would pass for a cut.
        if (recordLength(head) !== RECORD_HEAD + 6 + head.readUInt32LE(RECORD_HEAD + 2))
          throw new Damage("a chunk's index is wrong");
      } else if (isMetadata(head, ENDING)) {
        const { bytes, whole } = await readRecord(source, this.offset);
        if (whole) this.nextTick = Number(fieldsOf(bytes).nextTick);
      }
      await this.pass(head);
    }
    await this.dataEnd();
  }

  /** Whether a checksum is right, or is 0, as where a writer makes none. */
  private agrees(stated: number): boolean {
    return stated === 0 || this.crc === undefined || stated === this.crc;
  }

  private async dataEnd(): Promise<void> {
    const { bytes, whole } = await readRecord(this.source, this.offset);
    if (recordLength(bytes) !== RECORD_HEAD + 4) throw new Damage("a record's length is wrong");
    this.pastData = true;
    if (!whole) throw new Cut();
    if (!this.agrees(bytes.readUInt32LE(RECORD_HEAD))) throw new Damage("the checksum of all before it is wrong");
    this.offset += bytes.length;
    this.crc = 0;
  }

  private async summary(): Promise<void> {
    for (let head = await this.head(); head[0] !== Opcode.FOOTER; head = await this.head()) {
      if (head[0] === 0) throw new Damage("the index is broken");
      await this.pass(head);
    }
    const { bytes, whole } = await readRecord(this.source, this.offset);
    if (!whole) throw new Cut();
    this.crc = crc32(bytes.subarray(0, FOOTER_COVERED), this.crc);
    if (bytes.length !== FOOTER_COVERED + 4 || !this.agrees(bytes.readUInt32LE(FOOTER_COVERED)))
      throw new Damage("the checksum of the index is wrong");
    this.offset += bytes.length;
    const rest = await this.source.read(this.offset, MAGIC.length + 1);
    if (!rest.equals(MAGIC.subarray(0, rest.length))) throw new Damage("it does not end as an MCAP file does");
    if (rest.length < MAGIC.length) throw new Cut();
  }
}
