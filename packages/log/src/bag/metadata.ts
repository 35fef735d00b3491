// Reads the metadata.yaml that `ros2 bag record` writes beside a bag's files when it ends.
import { readFile } from "node:fs/promises";
import { isObject } from "@sd-logic/core/internal";
import { invalidLog, systemReason } from "../errors.js";
import { plain, quoted } from "./text.js";

export const METADATA = "metadata.yaml";

export interface Metadata {
  /** The bag's files in the order of their recording, as it spells them. */
  readonly files: readonly string[];
  /** With those that have no message, which a file may leave out. */
  readonly topics: readonly string[];
  /** NaN if it does not say. */
  readonly messages: number;
}

const isText = (value: unknown): value is string => typeof value === "string";

async function informationIn(path: string): Promise<Record<string, unknown>> {
  const [bytes, { parse }] = await Promise.all([readFile(path), import("yaml")]);
  const mark = bytes.toString("hex", 0, 2);
  const text = new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
  // "failsafe" leaves every value as text, so a file that is named like a number keeps its name.
  const found = parse(text.replace(/\r\n?/g, "\n"), { schema: "failsafe", logLevel: "error", prettyErrors: false });
  const information = found?.rosbag2_bagfile_information;
  if (!isObject(information)) throw new Error("it has no rosbag2_bagfile_information");
  const files = information.relative_file_paths;
  if (!Array.isArray(files) || files.length === 0 || !files.every(isText))
    throw new Error("it has no list of relative_file_paths");
  return information;
}

/** What a metadata.yaml says. One that cannot be read is a warning, since the bag's files stand without it. */
export async function readMetadata(path: string, warn: (message: string) => void): Promise<Metadata | undefined> {
  const information = await informationIn(path).catch((error) =>
    warn(`${path} cannot be read: ${plain(systemReason(error))}. All the files in its folder are played.`),
  );
  if (!information) return undefined;
  const { compression_format: format, compression_mode: mode, topics_with_message_count: topics } = information;
  if (isText(mode) && /^(file|message)$/i.test(mode) && isText(format) && !/^(zstd)?$/i.test(format))
    throw invalidLog(`${path} says that the bag is compressed with ${quoted(format)}, and only zstd can be read.`);
  return {
    files: information.relative_file_paths as string[],
    topics: Array.isArray(topics) ? topics.map((topic) => topic?.topic_metadata?.name).filter(isText) : [],
    messages: Number(information.message_count),
  };
}
