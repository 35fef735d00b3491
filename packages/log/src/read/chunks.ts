// Takes the ticks' messages out of chunks, but only those that a checksum vouches for.
import { Opcode } from "@mcap/core";
import { reasonOf } from "@sd-logic/core/internal";
import { CHUNK, CHUNK_HEAD, MESSAGE_HEAD, RECORD_HEAD, SEAL_LENGTH, sealOf } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { unpackerOf } from "../format/unpack.js";
import type { FileHeader } from "./file-header.js";
import { Cut, Damage, type RawRecord, recordLength, uint64 } from "./records.js";
import { isTick } from "./tick-parser.js";

/** The data of the sound messages that are ticks, and what is wrong after them. */
export interface Contents {
  readonly messages: readonly Buffer[];
  readonly damage?: string | undefined;
}

const endsWithSeal = (data: Buffer, crc: number): boolean =>
  data.toString("latin1", Math.max(0, data.length - SEAL_LENGTH)) === sealOf(crc);

/** From version 2, a seal covers its own message. */
const isSealed = (data: Buffer): boolean => endsWithSeal(data, crc32(data.subarray(0, -SEAL_LENGTH)));

/** In version 1, a seal covers all of its chunk's records before it, so it holds only where the log's writer put it. */
function runningSeals(records: Buffer): (data: Buffer) => boolean {
  let [crc, covered] = [0, 0];
  return (data) => {
    const seal = data.byteOffset - records.byteOffset + data.length - SEAL_LENGTH;
    crc = crc32(records.subarray(covered, seal), crc);
    covered = seal;
    return endsWithSeal(data, crc);
  };
}

/** `isSound` must pass each tick, if it is given. A chunk that is not `whole` may end within a record. */
function contentsOf(records: Buffer, whole: boolean, isSound?: (data: Buffer) => boolean): Contents {
  const messages: Buffer[] = [];
  let at = 0;
  while (at + RECORD_HEAD <= records.length && at + recordLength(records, at) <= records.length) {
    const end = at + recordLength(records, at);
    if (records[at] === 0) return { messages, damage: "a chunk holds zeros" };
    const data = records[at] === Opcode.MESSAGE && records.subarray(at + MESSAGE_HEAD, end);
    if (data && isTick(data)) {
      if (isSound && !isSound(data)) return { messages, damage: "a tick's checksum is wrong" };
      messages.push(data);
    }
    at = end;
  }
  return { messages, damage: whole && at < records.length ? "a record's length is wrong" : undefined };
}

/** The chunks of one file. */
export class Chunks {
  /** The last that was read, since a seek is often followed by another nearby. */
  private last: { readonly offset: number; readonly contents: Contents } | undefined;

  constructor(private readonly fileHeader: FileHeader) {}

  /** A message that is in no chunk. */
  loose({ bytes, whole }: RawRecord): Contents {
    return contentsOf(bytes, whole, this.fileHeader.version > 1 ? isSealed : undefined);
  }

  async read(record: RawRecord, offset: number): Promise<Contents> {
    if (this.last?.offset === offset) return this.last.contents;
    const contents = await this.unpack(record);
    this.last = { offset, contents };
    return contents;
  }

  private async unpack({ bytes, whole }: RawRecord): Promise<Contents> {
    const start = bytes.length < CHUNK.name ? CHUNK_HEAD : CHUNK_HEAD + bytes.readUInt32LE(CHUNK.nameLength);
    if (start > recordLength(bytes)) throw new Damage("a chunk is too short");
    if (start > bytes.length) throw new Cut();
    if (start + uint64(bytes, start - 8) !== recordLength(bytes)) throw new Damage("a chunk's lengths disagree");
    const compression = bytes.toString("utf8", CHUNK.name, start - 8);
    let records = bytes.subarray(start);
    if (!whole && compression) throw new Cut();
    try {
      if (whole) records = (await unpackerOf(compression))(records, uint64(bytes, CHUNK.size));
    } catch (error) {
      throw new Damage(reasonOf(error));
    }
    const stated = bytes.readUInt32LE(CHUNK.crc);
    if (whole && stated === crc32(records)) return contentsOf(records, whole);
    const { version, own } = this.fileHeader;
    // 0 says that the writer made no checksum, which sd-logic always does.
    const unchecked = whole && stated === 0 && (version > 1 || !own || compression !== "");
    const isSound = version > 1 ? isSealed : unchecked ? undefined : runningSeals(records);
    const { messages, damage } = contentsOf(records, whole, isSound);
    return { messages, damage: whole && !unchecked ? "a chunk's checksum is wrong" : damage };
  }
}
