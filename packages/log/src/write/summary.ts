import { type Channel, type ChunkIndex, McapRecordBuilder, type MetadataIndex, Opcode, type Schema } from "@mcap/core";
import { FOOTER_COVERED } from "../format/constants.js";
import { crc32 } from "../format/crc.js";

// A new builder costs as much as logging a tick does, so one serves all.
const scratch = new McapRecordBuilder();

/** The bytes of the records that `write` builds. */
export function recordsOf(write: (builder: McapRecordBuilder) => void): Uint8Array {
  scratch.reset();
  write(scratch);
  return scratch.buffer;
}

/** Gathers the index that ends an MCAP file. */
export class Summary {
  private readonly schemas = new McapRecordBuilder();
  private readonly channels = new McapRecordBuilder();
  private readonly chunks = new McapRecordBuilder();
  private readonly messageCounts = new Map<number, bigint>();
  private chunkCount = 0;
  private startTime = 0n;
  private endTime = 0n;

  constructor(private readonly metadata: MetadataIndex) {}

  addChannel(schema: Schema, channel: Channel): void {
    this.schemas.writeSchema(schema);
    this.channels.writeChannel(channel);
    this.messageCounts.set(channel.id, 0n);
  }

  addChunk(index: ChunkIndex, channel: number, messages: number): void {
    this.chunks.writeChunkIndex(index);
    if (this.chunkCount++ === 0) this.startTime = index.messageStartTime;
    this.endTime = index.messageEndTime;
    this.messageCounts.set(channel, (this.messageCounts.get(channel) ?? 0n) + BigInt(messages));
  }

  private statistics(): Uint8Array {
    return recordsOf((builder) =>
      builder.writeStatistics({
        messageCount: [...this.messageCounts.values()].reduce((sum, count) => sum + count, 0n),
        schemaCount: this.messageCounts.size,
        channelCount: this.messageCounts.size,
        attachmentCount: 0,
        metadataCount: 1,
        chunkCount: this.chunkCount,
        messageStartTime: this.startTime,
        messageEndTime: this.endTime,
        channelMessageCounts: this.messageCounts,
      }),
    );
  }

  /** The rest of the file, if the summary begins at the offset `start`. */
  bytes(start: number): Uint8Array {
    const groups = new Map([
      [Opcode.SCHEMA, this.schemas.buffer],
      [Opcode.CHANNEL, this.channels.buffer],
      [Opcode.STATISTICS, this.statistics()],
      [Opcode.METADATA_INDEX, recordsOf((builder) => builder.writeMetadataIndex(this.metadata))],
      [Opcode.CHUNK_INDEX, this.chunks.buffer],
    ]);
    let at = BigInt(start);
    const offsets = new McapRecordBuilder();
    for (const [groupOpcode, { length }] of groups) {
      if (length > 0) offsets.writeSummaryOffset({ groupOpcode, groupStart: at, groupLength: BigInt(length) });
      at += BigInt(length);
    }
    const footerAt = Number(at) - start + offsets.length;
    offsets.writeFooter({ summaryStart: BigInt(start), summaryOffsetStart: at, summaryCrc: 0 });
    offsets.writeMagic();
    const bytes = Buffer.concat([...groups.values(), offsets.buffer]);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, footerAt + FOOTER_COVERED)), footerAt + FOOTER_COVERED);
    return bytes;
  }
}
