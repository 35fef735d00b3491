// From a message's bytes to its value. The ROS libraries are loaded only for a channel that needs them.
import type { Channel, Schema } from "@mcap/core";

export type Decode = (data: Uint8Array) => unknown;

const text = new TextDecoder("utf-8", { fatal: true });

async function cdr(schema: Schema | undefined): Promise<Decode> {
  if (!schema?.encoding) throw new Error("it was recorded without its message definition");
  if (schema.encoding !== "ros2msg")
    throw new Error(`its schema is in ${JSON.stringify(schema.encoding)}, and only "ros2msg" can be read`);
  const [{ parse }, { MessageReader }] = await Promise.all([
    import("@foxglove/rosmsg"),
    import("@foxglove/rosmsg2-serialization"),
  ]);
  // The name tells which package a bare type belongs to. Writers differ on whether names have "/msg/".
  const named = /^\w+\/(\w+\/)?\w+$/.test(schema.name) ? `MSG: ${schema.name}\n` : "";
  const source = (named + new TextDecoder().decode(schema.data)).replaceAll("/msg/", "/");
  const types = parse(source, { ros2: true }).map(({ definitions, ...type }) => ({
    ...type,
    // The reader would pass over a message that has only constants.
    definitions: definitions.filter(({ isConstant }) => !isConstant),
  }));
  const reader = new MessageReader(types);
  return (data) => reader.readMessage(data);
}

/** The decoder of a channel's messages. It rejects with the reason if there is none. */
export async function decoderOf({ messageEncoding }: Channel, schema: Schema | undefined): Promise<Decode> {
  if (messageEncoding === "json") return (data) => JSON.parse(text.decode(data));
  if (messageEncoding === "cdr") return cdr(schema);
  throw new Error(`its messages are in ${JSON.stringify(messageEncoding)}, and only "cdr" and "json" can be read`);
}
