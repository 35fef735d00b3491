// The records of any MCAP file.
import { McapStreamReader, Opcode, type TypedMcapRecord } from "@mcap/core";
import { MESSAGE_HEAD, RECORD_HEAD } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { unpackerOf } from "../format/unpack.js";
import { recordLength, uint64 } from "../read/records.js";

/** The records that lie end to end in `bytes`, each with its head. */
export function* recordsIn(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; ) {
    const end = at + RECORD_HEAD > bytes.length ? Infinity : at + recordLength(bytes, at);
    if (end > bytes.length) throw new Error("a record's length is wrong");
    yield bytes.subarray(at, end);
    at = end;
  }
}

/** Any record but a message or a chunk. */
export function parseRecord(record: Buffer): TypedMcapRecord | undefined {
  const reader = new McapStreamReader({ noMagicPrefix: true });
  reader.append(record);
  try {
    return reader.nextRecord();
  } catch {
    throw new Error("a record cannot be parsed");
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

/** Where a chunk's fields lie, up to the first whose length varies. */
const CHUNK = { size: 25, crc: 33, compressionLength: 37, compression: 41 } as const;

/** The records that a chunk holds. Bytes that are not a chunk are given back as they are. */
export async function unwrap(bytes: Buffer): Promise<Buffer> {
  if (bytes[0] !== Opcode.CHUNK) return bytes;
  const named = bytes.length < CHUNK.compression ? 0 : bytes.readUInt32LE(CHUNK.compressionLength);
  const start = CHUNK.compression + named + 8;
  if (start > bytes.length) throw new Error("a chunk is too short");
  const unpack = await unpackerOf(bytes.toString("utf8", CHUNK.compression, start - 8));
  const records = unpack(bytes.subarray(start, start + uint64(bytes, start - 8)), uint64(bytes, CHUNK.size));
  const crc = bytes.readUInt32LE(CHUNK.crc);
  // 0 says that the writer computed none.
  if (crc !== 0 && crc !== crc32(records)) throw new Error("a chunk's checksum is wrong");
  return records;
}
