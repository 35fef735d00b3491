import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { invalidLog } from "../errors.js";
import { decoderOf } from "./decode.js";
import type { FileIndex } from "./file-index.js";
import type { Selection } from "./merge.js";
import type { RawMessage } from "./records.js";

/** A channel that is played. */
export interface Played {
  readonly topic: string;
  decode(message: RawMessage): unknown;
}

/** A bag's own text, fit for a terminal. */
const plain = (text: string): string => text.replace(/\p{Cc}/gu, " ").slice(0, 300);

const quoted = (text: string): string => JSON.stringify(plain(text));

/** A time as ROS tools print it. */
export const seconds = (time: bigint): string => `${time / 10n ** 9n}.${String(time % 10n ** 9n).padStart(9, "0")} s`;

function demandKnown(path: string, files: readonly FileIndex[], topics: readonly string[]): void {
  const known = new Set(files.flatMap(({ channels }) => [...channels.values()].map(({ topic }) => topic)));
  const unknown = topics.filter((topic) => !known.has(topic));
  if (unknown.length === 0) return;
  const has = known.size > 0 ? `Its topics are ${[...known].sort().map(quoted).join(", ")}` : "It has none";
  throw new SdError(`Invalid_argument: ${path} has no topic ${unknown.map(quoted).join(" or ")}. ${has}.`);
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
      decode({ time, data }) {
        try {
          return decode(data);
        } catch (cause) {
          return refuse(`the message at ${seconds(time)} on`, cause);
        }
      },
    });
  }
  return { file, channels };
}

/** The channels of `topics`, ready to decode. No other channel's schema is looked at. */
export function select(path: string, files: readonly FileIndex[], topics: string[]): Promise<Selection<Played>[]> {
  demandKnown(path, files, topics);
  return Promise.all(files.map((file) => selectIn(file, topics)));
}
