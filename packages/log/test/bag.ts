// Bags as other programs write them, and a model that listens to them.
import zstd from "@foxglove/wasm-zstd";
import { McapWriter, TempBuffer } from "@mcap/core";
import { clock, dynamicModel, input, queue, sd, typed } from "sd-logic";
import { playMcap } from "sd-logic/log";
import { lz4Frame } from "./lz4.js";
import { saved } from "./support.js";

await zstd.isLoaded;

export const { compress } = zstd;

/** Far past 2 ** 53, as real times are. */
export const EPOCH = 1_700_000_000_123_456_789n;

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
 * The bytes of a bag of `[topic, ms or log time, value]`. A value that is not bytes is written as JSON. `channels` gives a topic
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
    const logTime = typeof ms === "bigint" ? ms : EPOCH + BigInt(Math.round(ms * 1e6));
    const data = value instanceof Uint8Array ? value : Buffer.from(JSON.stringify(value));
    await writer.addMessage({ channelId: ids.get(topic), sequence: 0, logTime, publishTime: 0n, data });
  }
  await writer.end();
  return Buffer.from(file.get());
}

export const heard = sd("heard", typed());

/** A model that notes what `bridge` gives on each tick. */
export function listener(bridge, wrap = (node) => node) {
  const seen = [];
  const read = ({ got, clock }) => {
    seen.push({ ms: clock.timeMs, ...got });
    return { heard: got };
  };
  const ear = input({ name: "ear", requires: [bridge.as("got"), clock], estimates: [heard], read });
  return { seen, model: dynamicModel([wrap(ear)], { periodMs: 10 }) };
}

/** Each message of `topics`, with the time of the tick that took it. A warning that nobody asks for is an error. */
export async function taken(path, topics = ["/a"], options = {}) {
  const bridge = queue({ capacity: 10_000 });
  const { seen, model } = listener(bridge);
  const onWarning = (message) => {
    throw new Error(message);
  };
  const bridges = Object.fromEntries(topics.map((topic) => [topic, bridge]));
  await playMcap(model, path, { topics: bridges, onWarning, ...options });
  return seen.flatMap(({ ms, items }) => items.map((item) => [ms, item]));
}

/** What `taken` gives of "/a", and the warnings. */
export async function played(path, options = {}) {
  const warnings = [];
  return { got: await taken(path, ["/a"], { onWarning: (text) => warnings.push(text), ...options }), warnings };
}

export const written = async (messages, options) => saved(await bagOf(messages, options));
export const counting = (n) => Array.from({ length: n }, (_, i) => ["/a", i * 10, i]);
export const valuesOf = (pairs) => pairs.map(([, value]) => value);
