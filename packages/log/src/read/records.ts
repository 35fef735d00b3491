// The framing of MCAP records, and the two ways in which reading one can fail.
import { MCAP_MAGIC, McapStreamReader, Opcode, type TypedMcapRecord } from "@mcap/core";
import { MAX_RECORD, RECORD_HEAD } from "../format/constants.js";
import type { BufferedFile } from "./buffered-file.js";

export const MAGIC: Buffer = Buffer.from(MCAP_MAGIC);

/** Thrown where a file stops being a sound log. The reader words it for the user. */
export class Damage extends Error {}

/** Thrown where a file ends too soon. */
export class Cut extends Error {}

export const uint64 = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

/** The length, head included, of the record that begins at `at`. */
export const recordLength = (bytes: Buffer, at = 0): number => RECORD_HEAD + uint64(bytes, at + 1);

export interface RawRecord {
  readonly opcode: number;
  /** With its head. */
  readonly bytes: Buffer;
  /** False if the file ends within it. */
  readonly whole: boolean;
}

export async function readRecord(source: BufferedFile, offset: number): Promise<RawRecord> {
  const head = await source.read(offset, RECORD_HEAD);
  if (head.length < RECORD_HEAD) throw new Cut();
  const [opcode, length] = [head.readUInt8(), recordLength(head)];
  if (length > MAX_RECORD)
    throw new Damage(`a record claims ${length} bytes, past the limit of ${MAX_RECORD / 2 ** 20} MiB`);
  const bytes = await source.read(offset, length);
  return { opcode, bytes, whole: bytes.length === length };
}

/** The most of a record that tells what it is, and the time of its last message. */
const HEAD = 40;

export interface Head {
  readonly offset: number;
  readonly opcode: number;
  /** The start of the record, or all of it. */
  readonly bytes: Buffer;
}

/** The starts of the records from `offset` to the end of the data, as far as their lengths lead. Nothing is checked. */
export function* headsOf(source: BufferedFile, offset: number): Generator<Head> {
  for (let at = offset; at + RECORD_HEAD <= source.size; ) {
    const bytes = source.readSync(at, HEAD);
    const opcode = bytes[0];
    if (!opcode || bytes.length < RECORD_HEAD) return;
    yield { offset: at, opcode, bytes: bytes.subarray(0, recordLength(bytes)) };
    if (opcode === Opcode.DATA_END) return;
    at += recordLength(bytes);
  }
}

/** Whether the record that begins with `bytes` is a metadata record of this name. */
export const isMetadata = (bytes: Buffer, name: string): boolean =>
  bytes[0] === Opcode.METADATA &&
  bytes.toString("latin1", RECORD_HEAD + 4, RECORD_HEAD + 4 + name.length) === name &&
  bytes.readUInt32LE(RECORD_HEAD) === name.length;

export function parseRecord(bytes: Buffer): TypedMcapRecord | undefined {
  const reader = new McapStreamReader({ noMagicPrefix: true });
  reader.append(bytes);
  try {
    return reader.nextRecord();
  } catch {
    throw new Damage("a record cannot be parsed");
  }
}

export function fieldsOf(metadata: Buffer): Partial<Record<string, string>> {
  const record = parseRecord(metadata);
  return record?.type === "Metadata" ? Object.fromEntries(record.metadata) : {};
}

/** Whether the file has the end of a finished one, in which case it was not cut. */
export async function looksFinished(source: BufferedFile): Promise<boolean> {
  return source.size > MAGIC.length && MAGIC.equals(await source.read(source.size - MAGIC.length, MAGIC.length));
}
