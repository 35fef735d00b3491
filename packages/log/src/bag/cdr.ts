// Decodes ROS 2 messages. CDR has no field names or types of its own, so bytes that do not fit are refused here.
import type { Schema } from "@mcap/core";

/** The second byte of a message, for each byte order: plain CDR, which ROS 2 writes, and plain CDR version 2. */
const PLAIN = [0, 1];
const PLAIN_2 = [6, 7, 0x10, 0x11];

/** Cuts a line of a .msg down to its type and name. Constants and defaults take no bytes, and the parser refuses some. */
function layoutOf(line: string): string {
  const [, type, name, isConstant] = /^\s*([\w/]+[\d<=[\]]*)\s+(\w+)(?:\s*(=)|\s|#|$)/.exec(line) ?? [];
  if (type === undefined) return line;
  return isConstant ? "" : `${type} ${name}`;
}

/** DDS pads a message to 4 bytes with anything, and some writers pad it to 8 with zeros. */
const isPadding = (rest: Uint8Array): boolean => rest.length < 4 || (rest.length < 8 && !rest.some(Boolean));

export async function cdrDecoder(schema: Schema | undefined): Promise<(data: Uint8Array) => unknown> {
  if (!schema?.encoding) throw new Error("it was recorded without its message definition");
  if (schema.encoding !== "ros2msg")
    throw new Error(`its schema is in ${JSON.stringify(schema.encoding)}, and only "ros2msg" can be read`);
  const [{ parse }, { MessageReader }] = await Promise.all([
    import("@foxglove/rosmsg"),
    import("@foxglove/rosmsg2-serialization"),
  ]);
  // The name tells which package a bare type belongs to. Writers differ on whether names have "/msg/".
  const named = /^\w+\/(\w+\/)?\w+$/.test(schema.name) ? [`MSG: ${schema.name}`] : [];
  const lines = [...named, ...new TextDecoder().decode(schema.data).split("\n").map(layoutOf)];
  const types = parse(lines.join("\n").replaceAll("/msg/", "/"), { ros2: true });
  // Version 2 puts a length before each array of strings or messages, which the reader does not expect.
  const hasDelimiters = types.some(({ definitions }) =>
    definitions.some(({ isArray, type }) => isArray && !/^(bool|u?int\d+|float\d+)$/.test(type)),
  );
  const kinds = hasDelimiters ? PLAIN : [...PLAIN, ...PLAIN_2];
  const reader = new MessageReader(types);
  return (data) => {
    if (data[0] !== 0 || !kinds.includes(data[1] as number))
      throw new Error(`it begins with 0x${Buffer.from(data.subarray(0, 2)).toString("hex")}, so it is not plain CDR`);
    const message = reader.readMessage(data);
    const used = reader.lastReadByteLength();
    if (used > data.length || !isPadding(data.subarray(used)))
      throw new Error(
        `it has ${data.length} bytes, but its definition accounts for ${used}. Its publisher and the recorder may have had different versions of the type`,
      );
    return message;
  };
}
