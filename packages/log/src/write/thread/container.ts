// The part of the thread that lays records out as an MCAP file. See writer.ts.
import { MCAP_MAGIC, Opcode } from "@mcap/core";
import { MESSAGE_HEAD, RECORD_HEAD, SEAL_LENGTH } from "../../format/constants.js";
import { OVERHEAD } from "./protocol.js";

/** A cut takes a whole compressed chunk. So chunks start small, and each may be twice all that came before. */
const MIN_CHUNK = 4 * 2 ** 10;
const MAX_CHUNK = 2 ** 20;

/** It defines `class Container`, which takes a function that appends bytes, and one that compresses them, if any. */
export const CONTAINER: string = `
const crc32 = require("node:zlib").crc32 ?? (() => {
  const shift = (crc, bits) => (bits === 0 ? crc : shift((crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0), bits - 1));
  const table = Int32Array.from({ length: 256 }, (_, byte) => shift(byte, 8));
  return (bytes, before = 0) => ~bytes.reduce((crc, byte) => table[(crc ^ byte) & 255] ^ (crc >>> 8), ~before) >>> 0;
})();

const MAGIC = Buffer.from([${MCAP_MAGIC}]);
const whole = (size, number) => {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64LE(BigInt(number));
  return bytes.subarray(0, size);
};
const [u16, u32, u64] = [2, 4, 8].map((size) => (number) => whole(size, number));
const lengthOf = (parts) => parts.reduce((sum, part) => sum + part.length, 0);
const counted = (parts) => Buffer.concat([u32(lengthOf(parts)), ...parts]);
const record = (opcode, ...parts) => Buffer.concat([Buffer.of(opcode), u64(lengthOf(parts)), ...parts]);

class Container {
  offset = 0;
  crc = 0;
  /** How much smaller the finished file will be than the write buffer counted. */
  saved = 0;
  /** The bytes of records in finished chunks. */
  chunked = 0;
  /** The summary's records, by opcode. */
  groups = new Map([${[Opcode.SCHEMA, Opcode.CHANNEL, Opcode.STATISTICS, Opcode.METADATA_INDEX, Opcode.CHUNK_INDEX]}]
    .map((opcode) => [opcode, { bytes: Buffer.alloc(0), length: 0, count: 0 }]));
  messageCounts = new Map();
  times = [0, 0];
  chunk = undefined;

  constructor(append, compress) {
    this.append = append;
    this.compress = compress;
    this.write(MAGIC);
  }

  write(bytes) {
    this.append(bytes);
    this.crc = crc32(bytes, this.crc);
    this.offset += bytes.length;
    this.saved -= bytes.length;
  }

  list(bytes) {
    const group = this.groups.get(bytes[0]);
    const length = group.length + bytes.length;
    if (length > group.bytes.length) group.bytes = Buffer.concat([group.bytes], 2 * length);
    group.length += bytes.copy(group.bytes, group.length);
    group.count++;
    this.saved -= bytes.length;
  }

  /** Takes a record, whose bytes must last until the next flush. */
  add(bytes) {
    const opcode = bytes[0];
    const listed = opcode === ${Opcode.SCHEMA} || opcode === ${Opcode.CHANNEL};
    this.saved += bytes.length * (listed ? 2 : 1) + ${OVERHEAD};
    if (listed) this.list(bytes);
    if (listed || opcode === ${Opcode.MESSAGE}) return this.addToChunk(bytes);
    this.flush();
    if (opcode === ${Opcode.METADATA}) {
      const name = bytes.subarray(${RECORD_HEAD}, ${RECORD_HEAD + 4} + bytes.readUInt32LE(${RECORD_HEAD}));
      this.list(record(${Opcode.METADATA_INDEX}, u64(this.offset), u64(bytes.length), name));
    }
    this.write(bytes);
  }

  addToChunk(bytes) {
    const limit = Math.min(Math.max(2 * this.chunked, ${MIN_CHUNK}), ${MAX_CHUNK});
    if (this.chunk?.indexes.size > 0 && this.chunk.size + bytes.length > limit) this.flush();
    const chunk = (this.chunk ??= { records: [], size: 0, indexes: new Map(), start: undefined, end: undefined });
    if (bytes[0] === ${Opcode.MESSAGE}) {
      const seal = bytes.length - ${SEAL_LENGTH};
      bytes.latin1Write(crc32(bytes.subarray(${MESSAGE_HEAD}, seal)).toString(16).padStart(8, "0"), bytes.length - 10);
      const channel = bytes.readUInt16LE(${RECORD_HEAD});
      chunk.end = bytes.readBigUInt64LE(${RECORD_HEAD + 6});
      chunk.start ??= chunk.end;
      if (!chunk.indexes.has(channel)) chunk.indexes.set(channel, []);
      chunk.indexes.get(channel).push(chunk.end, BigInt(chunk.size));
    }
    chunk.records.push(bytes);
    chunk.size += bytes.length;
  }

  /** Writes the open chunk, and its indexes. */
  flush() {
    if (!this.chunk) return;
    const { records, size, indexes, start = 0n, end = 0n } = this.chunk;
    this.chunk = undefined;
    const plain = Buffer.concat(records, size);
    const packed = this.compress?.(plain);
    const [name, body] = packed?.length < size ? ["zstd", packed] : ["", plain];
    const [times, compression] = [[u64(start), u64(end)], counted([Buffer.from(name)])];
    const chunk = record(${Opcode.CHUNK}, ...times, u64(size), u32(crc32(plain)), compression, u64(body.length), body);
    const [parts, offsets] = [[chunk], []];
    for (const [channel, entries] of indexes) {
      offsets.push(u16(channel), u64(this.offset + lengthOf(parts)));
      parts.push(record(${Opcode.MESSAGE_INDEX}, u16(channel), counted([Buffer.from(BigUint64Array.from(entries).buffer)])));
      this.messageCounts.set(channel, (this.messageCounts.get(channel) ?? 0) + entries.length / 2);
    }
    const place = [u64(this.offset), u64(chunk.length), counted(offsets), u64(lengthOf(parts) - chunk.length)];
    this.list(record(${Opcode.CHUNK_INDEX}, ...times, ...place, compression, u64(body.length), u64(size)));
    this.times = [this.chunked === 0 ? start : this.times[0], end];
    this.chunked += size;
    this.write(Buffer.concat(parts));
  }

  statistics() {
    const countOf = (opcode) => this.groups.get(opcode).count;
    const counts = [...this.messageCounts];
    return record(
      ${Opcode.STATISTICS},
      u64(counts.reduce((sum, [, count]) => sum + count, 0)),
      u16(countOf(${Opcode.SCHEMA})),
      ...[countOf(${Opcode.CHANNEL}), 0, countOf(${Opcode.METADATA_INDEX}), countOf(${Opcode.CHUNK_INDEX})].map(u32),
      ...this.times.map(u64),
      counted(counts.flatMap(([channel, count]) => [u16(channel), u64(count)])),
    );
  }

  /** Writes the summary and the footer. */
  end() {
    this.flush();
    this.write(record(${Opcode.DATA_END}, u32(this.crc)));
    this.list(this.statistics());
    this.crc = 0;
    const [start, offsets] = [this.offset, []];
    for (const [opcode, { bytes, length }] of this.groups) {
      if (length === 0) continue;
      offsets.push(record(${Opcode.SUMMARY_OFFSET}, Buffer.of(opcode), u64(this.offset), u64(length)));
      this.write(bytes.subarray(0, length));
    }
    const footer = record(${Opcode.FOOTER}, u64(start), u64(this.offset), u32(0));
    this.write(Buffer.concat([...offsets, footer.subarray(0, -4)]));
    this.write(Buffer.concat([u32(this.crc), MAGIC]));
  }
}
`;
