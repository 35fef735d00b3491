import { type ChunkIndex, Opcode } from "@mcap/core";
import { CHUNK, MESSAGE_HEAD, RECORD_HEAD, SEAL_LENGTH, sealOf } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { recordsOf } from "./summary.js";

/** One message. Its text is a JSON object that lacks its closing brace. */
export interface Draft {
  readonly sequence: number;
  readonly time: bigint;
  readonly text: string;
}

/**
 * An MCAP chunk of one channel that grows in place, and is a whole record after each message, so that it
 * can go to disk at any moment. The builders of @mcap/core make only finished chunks.
 */
export class Chunk {
  /** Where it ends in the buffer. */
  end: number;
  readonly messages: [time: bigint, offset: bigint][] = [];
  private crc = 0;
  private readonly view: DataView;

  /** Begins at `start` in `bytes`, with the records of `preamble`. */
  constructor(
    private readonly bytes: Buffer,
    readonly start: number,
    readonly channel: number,
    preamble: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset);
    bytes.fill(0, start, start + CHUNK.records)[start] = Opcode.CHUNK;
    bytes.set(preamble, start + CHUNK.records);
    this.end = start + CHUNK.records;
    this.grow(preamble.length);
  }

  /** The bytes of the records within. */
  get size(): number {
    return this.end - this.start - CHUNK.records;
  }

  private grow(length: number): void {
    this.crc = crc32(this.bytes.subarray(this.end, this.end + length), this.crc);
    this.end += length;
  }

  add({ sequence, time, text }: Draft): void {
    const { bytes, view, start, end } = this;
    if (this.messages.push([time, BigInt(this.size)]) === 1) view.setBigUint64(start + CHUNK.startTime, time, true);
    const length = MESSAGE_HEAD + bytes.write(text, end + MESSAGE_HEAD);
    bytes[end] = Opcode.MESSAGE;
    view.setBigUint64(end + 1, BigInt(length + SEAL_LENGTH - RECORD_HEAD), true);
    view.setUint16(end + RECORD_HEAD, this.channel, true);
    view.setUint32(end + RECORD_HEAD + 2, sequence, true);
    view.setBigUint64(end + RECORD_HEAD + 6, time, true);
    view.setBigUint64(end + RECORD_HEAD + 14, time, true);
    this.grow(length);
    this.grow(bytes.write(sealOf(this.crc), this.end));

    view.setUint32(start + CHUNK.length, this.end - start - RECORD_HEAD, true);
    view.setBigUint64(start + CHUNK.endTime, time, true);
    view.setUint32(start + CHUNK.size, this.size, true);
    view.setUint32(start + CHUNK.crc, this.crc, true);
    view.setUint32(start + CHUNK.recordsLength, this.size, true);
  }

  /** The record that follows the finished chunk, and its entry in the summary, if it lies at `offset` in the file. */
  indexes(offset: number): { messageIndex: Uint8Array; chunkIndex: ChunkIndex } {
    const { channel, messages } = this;
    const messageIndex = recordsOf((builder) => builder.writeMessageIndex({ channelId: channel, records: messages }));
    const length = this.end - this.start;
    const chunkIndex = {
      messageStartTime: messages[0]?.[0] ?? 0n,
      messageEndTime: messages.at(-1)?.[0] ?? 0n,
      chunkStartOffset: BigInt(offset),
      chunkLength: BigInt(length),
      messageIndexOffsets: new Map([[channel, BigInt(offset + length)]]),
      messageIndexLength: BigInt(messageIndex.length),
      compression: "",
      compressedSize: BigInt(this.size),
      uncompressedSize: BigInt(this.size),
    };
    return { messageIndex, chunkIndex };
  }
}
