import { MCAP_MAGIC } from "@mcap/core";
import { MAX_RECORD, RECORD_HEAD } from "../format/constants.js";
import type { Source } from "./source.js";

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
  /** With its head. They last until the source is read again. */
  readonly bytes: Buffer;
  /** False if the file ends within it. */
  readonly whole: boolean;
}

export async function readRecord(source: Source, offset: number): Promise<RawRecord> {
  const head = await source.read(offset, RECORD_HEAD);
  if (head.length < RECORD_HEAD) throw new Cut();
  const [opcode, length] = [head.readUInt8(), recordLength(head)];
  if (length > MAX_RECORD)
    throw new Damage(`a record claims ${length} bytes, past the limit of ${MAX_RECORD / 2 ** 20} MiB`);
  const bytes = await source.read(offset, length);
  return { opcode, bytes, whole: bytes.length === length };
}

/** Whether the file has the end of a finished one, in which case it was not cut. */
export async function looksFinished(source: Source): Promise<boolean> {
  return source.size > MAGIC.length && MAGIC.equals(await source.read(source.size - MAGIC.length, MAGIC.length));
}
