// Finds the channels of the topics that are played, and a decoder for each.
import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { invalidLog } from "../errors.js";
import { decoderOf } from "./decode.js";
import type { FileIndex } from "./file-index.js";
import type { Selection } from "./merge.js";
import type { Bag } from "./open.js";
import type { RawMessage } from "./records.js";
import { plain, quoted, seconds } from "./text.js";
import { isZstd, unzstd } from "./zstd.js";

/** A channel that is played. */
export interface Played {
  readonly topic: string;
  /** Of its file. */
  readonly path: string;
  decode(message: RawMessage): Promise<unknown>;
}

function demandKnown({ path, topics: known }: Bag, topics: readonly string[]): void {
  const unknown = topics.filter((topic) => !known.has(topic));
  if (unknown.length === 0) return;
  const has = [...known].sort().map(quoted).join(", ");
  throw new SdError(
    `Invalid_argument: ${path} has no topic ${unknown.map(quoted).join(" or ")}. Its topics are ${has}.`,
  );
}

async function selectIn(file: FileIndex, topics: readonly string[]): Promise<Selection<Played>> {
  const channels = new Map<number, Played>();
  for (const [id, channel] of file.channels) {
    const { topic, schemaId } = channel;
    if (!topics.includes(topic)) continue;
    const schema = file.schemas.get(schemaId);
    const refuse = (what: string, cause: unknown): never => {
      const which = `${quoted(topic)}${schema ? ` (${plain(schema.name)})` : ""} in ${file.path}`;
      throw invalidLog(`cannot decode ${what} ${which}: ${plain(reasonOf(cause))}.`, { cause });
    };
    const decode = await decoderOf(channel, schema).catch((cause) => refuse("the topic", cause));
    channels.set(id, {
      topic,
      path: file.path,
      async decode({ time, data }) {
        try {
          return decode(isZstd(data) ? await unzstd(data) : data);
        } catch (cause) {
          return refuse(`the message at ${seconds(time)} on`, cause);
        }
      },
    });
  }
  return { file, channels };
}

/** The channels of `topics`, ready to decode. No other channel's schema is looked at. */
export function select(bag: Bag, topics: string[]): Promise<Selection<Played>[]> {
  demandKnown(bag, topics);
  return Promise.all(bag.files.map((file) => selectIn(file, topics)));
}
