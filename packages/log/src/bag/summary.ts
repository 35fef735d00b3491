// The quick way to index a file: the summary at its end.
import type { Statistics } from "@mcap/core";
import { INDEX_ENTRY, INDEX_HEAD, MAX_RECORD } from "../format/constants.js";
import type { BufferedFile } from "../read/buffered-file.js";
import { parseRecord } from "../read/records.js";
import { readSummary } from "../read/summary.js";
import type { FileIndex } from "./file-index.js";

function parseSummary(summary: readonly Buffer[], index: FileIndex): FileIndex | undefined {
  let statistics: Statistics | undefined;
  for (const bytes of summary) {
    const record = parseRecord(bytes);
    index.note(record);
    if (record?.type === "Statistics") statistics = record;
    if (record?.type !== "ChunkIndex" || record.messageIndexOffsets.size === 0) continue;
    const channelIds = new Set(record.messageIndexOffsets.keys());
    const entries = (Number(record.messageIndexLength) - INDEX_HEAD * channelIds.size) / INDEX_ENTRY;
    if (entries === 0) continue;
    index.messages += entries;
    const [offset, length] = [Number(record.chunkStartOffset), Number(record.chunkLength)];
    index.blocks.push({ offset, length, first: record.messageStartTime, last: record.messageEndTime, channelIds });
  }
  const { blocks, channels, schemas } = index;
  const isWhole =
    index.messages > 0 &&
    index.messages === Number(statistics?.messageCount) &&
    blocks.every(({ length, channelIds }) => length <= MAX_RECORD && [...channelIds].every((id) => channels.has(id))) &&
    [...channels.values()].every(({ schemaId }) => schemaId === 0 || schemas.has(schemaId));
  blocks.sort((a, b) => a.offset - b.offset);
  return isWhole ? index : undefined;
}

/** Fills in an empty index from the file's summary. Every part of that is optional, so it serves only if it accounts for every message. */
export async function indexBySummary(source: BufferedFile, index: FileIndex): Promise<FileIndex | undefined> {
  const summary = await readSummary(source);
  try {
    return parseSummary(summary, index);
  } catch {
    return undefined;
  }
}
