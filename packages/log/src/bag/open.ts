// Finds a bag's files, and indexes each.
import type { FileHandle } from "node:fs/promises";
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { invalidLog } from "../errors.js";
import { BufferedFile } from "../read/buffered-file.js";
import { MAGIC } from "../read/records.js";
import { FileIndex } from "./file-index.js";
import { filesIn } from "./folder.js";
import { METADATA, readMetadata } from "./metadata.js";
import { scanFile } from "./scan-file.js";
import { indexBySummary } from "./summary.js";
import { isZstd, unpackFile } from "./zstd.js";

export interface Bag {
  readonly path: string;
  readonly files: readonly FileIndex[];
  readonly topics: ReadonlySet<string>;
  /** Deletes what was unpacked. */
  close(): Promise<void>;
}

/** How the other files that ROS records begin, and what to do with each. */
const OTHER_FORMATS = [
  ["SQLite format 3", 'It is an SQLite database. "ros2 bag convert" makes MCAP of a .db3 bag.'],
  ["#ROSBAG", "It is a ROS 1 bag, and only ROS 2 and JSON messages can be played."],
] as const;

/** There is no index of a file that ends before it has begun. What is unpacked is added to `temporaries`. */
async function indexOf(path: string, temporaries: FileHandle[], unpacked?: FileHandle): Promise<FileIndex | undefined> {
  const source = await BufferedFile.open(path, unpacked);
  try {
    const start = await source.read(0, 16);
    if (isZstd(start) && !unpacked) {
      temporaries.push(await unpackFile(path));
      return await indexOf(path, temporaries, temporaries.at(-1));
    }
    if (MAGIC.subarray(0, start.length).equals(start)) return undefined;
    const newIndex = (): FileIndex => new FileIndex(path, unpacked);
    if (MAGIC.equals(start.subarray(0, MAGIC.length)))
      return (await indexBySummary(source, newIndex())) ?? (await scanFile(source, newIndex()));
    const advice = OTHER_FORMATS.find(([magic]) => start.toString("latin1").startsWith(magic))?.[1];
    throw invalidLog(`${path} is not an MCAP file.${advice ? ` ${advice}` : ""}`);
  } finally {
    await source.close();
  }
}

/** Opens an MCAP file, or a bag's folder. It warns of everything that keeps it from being the whole recording. */
export async function openBag(given: string, onWarning: (message: string) => void): Promise<Bag> {
  let hasWarned = false;
  function warn(message: string): void {
    hasWarned = true;
    onWarning(message);
  }
  const path = basename(given) === METADATA ? dirname(given) : given;
  const names = await readdir(path).catch(() => undefined);
  const metadata = names?.includes(METADATA) ? await readMetadata(join(path, METADATA), warn) : undefined;
  const temporaries: FileHandle[] = [];
  const close = async (): Promise<void> => void (await Promise.all(temporaries.map((file) => file.close())));
  try {
    const files: FileIndex[] = [];
    for (const part of names ? await filesIn(path, names, metadata, warn) : [path]) {
      const file = await indexOf(part, temporaries);
      if (file) files.push(file);
      else if (names) warn(`${part} is empty, as when a recorder is killed. The rest of the bag is played.`);
      else throw invalidLog(`${path} is not an MCAP file. It is empty.`);
      if (file?.cutAt !== undefined) warn(`${part} is cut short. Its messages up to byte ${file.cutAt} are played.`);
    }
    const found = files.reduce((sum, { messages }) => sum + messages, 0);
    if (found === 0) throw invalidLog(`${path} holds no messages.`);
    if (metadata && found < metadata.messages && !hasWarned)
      warn(`${path} holds ${found} messages, but its ${METADATA} counts ${metadata.messages}. Those are played.`);
    const inFiles = files.flatMap(({ channels }) => [...channels.values()].map(({ topic }) => topic));
    return { path, files, topics: new Set([...inFiles, ...(metadata?.topics ?? [])]), close };
  } catch (error) {
    await close();
    throw error;
  }
}
