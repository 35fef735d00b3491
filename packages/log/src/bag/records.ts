// The records of any MCAP file.
import { Opcode } from "@mcap/core";
import { CHUNK, CHUNK_HEAD, MESSAGE_HEAD, RECORD_HEAD } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { unpackerOf } from "../format/unpack.js";
import type { BufferedFile } from "../read/buffered-file.js";
import { recordLength, uint64 } from "../read/records.js";
import type { Block, FileIndex } from "./file-index.js";

/** The records that lie end to end in `bytes`, each with its head. */
export function* recordsIn(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; ) {
    const end = at + RECORD_HEAD > bytes.length ? Infinity : at + recordLength(bytes, at);
    if (end > bytes.length) throw new Error("a record's length is wrong");
    yield bytes.subarray(at, end);
    at = end;
  }
}

export interface RawMessage {
  readonly channelId: number;
  /** Its log time, in nanoseconds. */
  readonly time: bigint;
  readonly data: Uint8Array;
}

export function parseMessage(record: Buffer): RawMessage {
  if (record.length < MESSAGE_HEAD) throw new Error("a message is too short");
  return {
    channelId: record.readUInt16LE(RECORD_HEAD),
    time: record.readBigUInt64LE(RECORD_HEAD + 6),
    data: record.subarray(MESSAGE_HEAD),
  };
}

/** The records that a chunk holds. Bytes that are not a chunk are given back as they are. */
export async function unwrap(bytes: Buffer): Promise<Buffer> {
  if (bytes[0] !== Opcode.CHUNK) return bytes;
  const named = bytes.length < CHUNK.name ? 0 : bytes.readUInt32LE(CHUNK.nameLength);
  const start = CHUNK_HEAD + named;
  if (start > bytes.length) throw new Error("a chunk is too short");
  const unpack = await unpackerOf(bytes.toString("utf8", CHUNK.name, start - 8));
  const records = unpack(bytes.subarray(start, start + uint64(bytes, start - 8)), uint64(bytes, CHUNK.size));
  const crc = bytes.readUInt32LE(CHUNK.crc);
  // 0 says that the writer computed none.
  if (crc !== 0 && crc !== crc32(records)) throw new Error("a chunk's checksum is wrong");
  return records;
}

/** The messages of a block, as they were written. Their data lasts only until `source` is read again. */
export async function messagesIn(file: FileIndex, source: BufferedFile, block: Block): Promise<RawMessage[]> {
  try {
    const records = [...recordsIn(await unwrap(await source.read(block.offset, block.length)))];
    const messages = records.filter((record) => record[0] === Opcode.MESSAGE).map(parseMessage);
    if (
      messages.some(
        ({ time, channelId }) => time < block.first || time > block.last || !block.channelIds.has(channelId),
      )
    )
      throw new Error("a message disagrees with the index");
    return messages;
  } catch (error) {
    throw file.unreadable(block.offset, error);
  }
}
