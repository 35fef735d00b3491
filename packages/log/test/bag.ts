// Bags as other programs write them.
import zstd from "@foxglove/wasm-zstd";
import { McapWriter, TempBuffer } from "@mcap/core";
import { lz4Frame } from "./lz4.js";

await zstd.isLoaded;

/** Far past 2 ** 53, as real times are. */
const EPOCH = 1_700_000_000_123_456_789n;

const packing = (compression, pack) => ({ compressChunk: (bytes) => ({ compression, compressedData: pack(bytes) }) });
const BARE = { useStatistics: false, useSummaryOffsets: false, repeatSchemas: false, repeatChannels: false };

/** The options of a writer, for each way to lay out a file. */
export const LAYOUTS = {
  plain: {},
  zstd: packing("zstd", zstd.compress),
  lz4: packing("lz4", lz4Frame),
  unchunked: { useChunks: false },
  "no summary": { ...BARE, useChunkIndex: false, ...packing("zstd", zstd.compress) },
  "no message index": { useMessageIndex: false },
  "no channels in the summary": { repeatChannels: false, repeatSchemas: false },
};

/**
 * The bytes of a bag of `[topic, ms, value]`. A value that is not bytes is written as JSON. `channels` gives a topic
 * another `encoding`, and a `schema`.
 */
export async function bagOf(messages, { channels = {}, ...layout } = {}) {
  const file = new TempBuffer();
  const writer = new McapWriter({ writable: file, chunkSize: 200, ...layout });
  await writer.start({ profile: "", library: "another" });
  const ids = new Map();
  for (const topic of new Set([...Object.keys(channels), ...messages.map(([topic]) => topic)])) {
    const { encoding = "json", schema } = channels[topic] ?? {};
    const schemaId = schema ? await writer.registerSchema({ ...schema, data: Buffer.from(schema.text) }) : 0;
    ids.set(topic, await writer.registerChannel({ topic, messageEncoding: encoding, schemaId, metadata: new Map() }));
  }
  for (const [topic, ms, value] of messages) {
    const logTime = EPOCH + BigInt(Math.round(ms * 1e6));
    const data = value instanceof Uint8Array ? value : Buffer.from(JSON.stringify(value));
    await writer.addMessage({ channelId: ids.get(topic), sequence: 0, logTime, publishTime: 0n, data });
  }
  await writer.end();
  return Buffer.from(file.get());
}
