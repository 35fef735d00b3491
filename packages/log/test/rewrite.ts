import { readFileSync } from "node:fs";
import zstd from "@foxglove/wasm-zstd";
import { McapWriter, TempBuffer } from "@mcap/core";
import { lz4Frame } from "./lz4.js";
import { readIndexed, saved } from "./support.js";

const PACKERS = { zstd: (bytes) => zstd.compress(bytes), lz4: lz4Frame };

/** A copy of a log as another program makes it. The rest of the options go to that program's writer. */
export async function rewritten(path, options = {}) {
  const { compression, notes, metadata = "first", keeps = () => true, shift = 0n, ...layout } = options;
  await zstd.isLoaded;
  const { reader, messages } = await readIndexed(path);
  const out = new TempBuffer();
  const compressChunk = compression && ((bytes) => ({ compression, compressedData: PACKERS[compression](bytes) }));
  const writer = new McapWriter({ writable: out, chunkSize: 3000, compressChunk, ...layout });
  await writer.start({ profile: "", library: "another tool" });
  async function addMetadata() {
    await writer.addMetadata({ name: "operator", metadata: new Map([["shift", "night"]]) });
    for await (const record of reader.readMetadata()) await writer.addMetadata(record);
  }
  if (metadata === "first") await addMetadata();
  const notesId = await writer.registerChannel({
    schemaId: 0,
    topic: "/notes",
    messageEncoding: "json",
    metadata: new Map(),
  });
  const ids = new Map();
  for (const channel of reader.channelsById.values()) {
    const schemaId = await writer.registerSchema(reader.schemasById.get(channel.schemaId));
    ids.set(channel.id, await writer.registerChannel({ ...channel, schemaId }));
  }
  for (const message of messages.filter(({ sequence }) => keeps(sequence))) {
    await writer.addMessage({ ...message, logTime: message.logTime + shift, channelId: ids.get(message.channelId) });
    if (!notes || message.sequence % 7 !== 0) continue;
    const data = Buffer.from(`{"tick":${message.sequence},"note":"look"}`);
    await writer.addMessage({ ...message, logTime: 0n, channelId: notesId, data });
    await writer.addAttachment({
      name: "first",
      logTime: 0n,
      createTime: 0n,
      mediaType: "",
      data: readFileSync(path).subarray(0, 99),
    });
  }
  if (metadata === "last") await addMetadata();
  await writer.end();
  return saved(out.get());
}
