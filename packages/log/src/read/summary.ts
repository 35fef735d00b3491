import { Opcode } from "@mcap/core";
import { FOOTER_COVERED, MAX_RECORD, RECORD_HEAD } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import type { BufferedFile } from "./buffered-file.js";
import { looksFinished, MAGIC, recordLength, uint64 } from "./records.js";

/** The records of a file's summary. There are none if it is cut, damaged or past the limit. */
export async function readSummary(source: BufferedFile): Promise<Buffer[]> {
  const end = source.size - MAGIC.length - FOOTER_COVERED - 4;
  if (end < MAGIC.length || !(await looksFinished(source))) return [];
  const footer = await source.read(end, FOOTER_COVERED + 4);
  const [start, crc] = [uint64(footer, RECORD_HEAD), footer.readUInt32LE(FOOTER_COVERED)];
  if (footer[0] !== Opcode.FOOTER || start === 0 || start > end || end - start > MAX_RECORD) return [];
  const bytes = await source.read(start, end - start);
  if (crc !== 0 && crc !== crc32(footer.subarray(0, FOOTER_COVERED), crc32(bytes))) return [];
  const records: Buffer[] = [];
  for (let at = 0; at + RECORD_HEAD <= bytes.length; at += recordLength(bytes, at))
    records.push(bytes.subarray(at, at + recordLength(bytes, at)));
  return records;
}
