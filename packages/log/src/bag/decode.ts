// From a message's bytes to its value. The ROS libraries are loaded only for a channel that needs them.
import type { Channel, Schema } from "@mcap/core";
import { cdrDecoder } from "./cdr.js";

export type Decode = (data: Uint8Array) => unknown;

const text = new TextDecoder("utf-8", { fatal: true });

/** The decoder of a channel's messages. It rejects with the reason if there is none. */
export async function decoderOf({ messageEncoding }: Channel, schema: Schema | undefined): Promise<Decode> {
  if (messageEncoding === "json") return (data) => JSON.parse(text.decode(data));
  if (messageEncoding === "cdr") return cdrDecoder(schema);
  throw new Error(`its messages are in ${JSON.stringify(messageEncoding)}, and only "cdr" and "json" can be read`);
}
