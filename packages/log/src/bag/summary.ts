// The quick way to index a file: the summary at its end.
import type { Statistics } from "@mcap/core";
import { Opcode } from "@mcap/core";
import { FOOTER_COVERED, MAX_RECORD, RECORD_HEAD } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import type { BufferedFile } from "../read/buffered-file.js";
import { looksFinished, MAGIC, uint64 } from "../read/records.js";
import { FileIndex } from "./file-index.js";
import { parseRecord, recordsIn } from "./records.js";

const FOOTER = FOOTER_COVERED + 4;

/** The bytes of a message index with no entries, and of each entry. */
const [INDEX_HEAD, INDEX_ENTRY] = [RECORD_HEAD + 6, 16];

async function summaryOf(source: BufferedFile): Promise<Buffer | undefined> {
  const end = source.size - MAGIC.length - FOOTER;
  if (end < 0 || !(await looksFinished(source))) return undefined;
  const footer = await source.read(end, FOOTER);
  const [start, crc] = [uint64(footer, RECORD_HEAD), footer.readUInt32LE(FOOTER_COVERED)];
  if (footer[0] !== Opcode.FOOTER || start === 0 || start > end || end - start > MAX_RECORD) return undefined;
  const covered = await source.read(start, end - start + FOOTER_COVERED);
  return crc === 0 || crc === crc32(covered) ? covered.subarray(0, end - start) : undefined;
}

function parseSummary(path: string, summary: Buffer): FileIndex | undefined {
  const index = new FileIndex(path);
  let statistics: Statistics | undefined;
  let indexed = 0;
  for (const bytes of recordsIn(summary)) {
    const record = parseRecord(bytes);
    index.note(record);
    if (record?.type === "Statistics") statistics = record;
    if (record?.type !== "ChunkIndex" || record.messageIndexOffsets.size === 0) continue;
    const channelIds = new Set(record.messageIndexOffsets.keys());
    const entries = (Number(record.messageIndexLength) - INDEX_HEAD * channelIds.size) / INDEX_ENTRY;
    if (entries === 0) continue;
    indexed += entries;
    const [offset, length] = [Number(record.chunkStartOffset), Number(record.chunkLength)];
    index.blocks.push({ offset, length, first: record.messageStartTime, last: record.messageEndTime, channelIds });
  }
  const { blocks, channels, schemas } = index;
  const isWhole =
    indexed > 0 &&
    indexed === Number(statistics?.messageCount) &&
    blocks.every(({ length, channelIds }) => length <= MAX_RECORD && [...channelIds].every((id) => channels.has(id))) &&
    [...channels.values()].every(({ schemaId }) => schemaId === 0 || schemas.has(schemaId));
  blocks.sort((a, b) => a.offset - b.offset);
  return isWhole ? index : undefined;
}

/** The index by the file's summary. Every part of that is optional, so it serves only if it accounts for every message. */
export async function readSummary(source: BufferedFile): Promise<FileIndex | undefined> {
  const summary = await summaryOf(source);
  try {
    return summary && parseSummary(source.path, summary);
  } catch {
    return undefined;
  }
}
