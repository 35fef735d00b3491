import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { invalidLog } from "../errors.js";
import { BufferedFile } from "../read/buffered-file.js";
import { MAGIC } from "../read/records.js";
import type { FileIndex } from "./file-index.js";
import { scanFile } from "./scan-file.js";
import { readSummary } from "./summary.js";

/** How the other files that ROS records begin, and what to do with each. */
const RELATIVES = [
  ["SQLite format 3", 'It is an SQLite database. "ros2 bag convert" makes MCAP of a .db3 bag.'],
  ["#ROSBAG", "It is a ROS 1 bag, and only ROS 2 and JSON messages can be played."],
  ["\x28\xb5\x2f\xfd", 'It is compressed as a whole. Unpack it with "zstd -d".'],
] as const;

async function indexOf(path: string): Promise<FileIndex> {
  const source = await BufferedFile.open(path);
  try {
    const start = (await source.read(0, 16)).toString("latin1");
    if (start.startsWith(MAGIC.toString("latin1"))) return (await readSummary(source)) ?? (await scanFile(source));
    const advice = start === "" ? "It is empty." : RELATIVES.find(([magic]) => start.startsWith(magic))?.[1];
    throw invalidLog(`${path} is not an MCAP file.${advice ? ` ${advice}` : ""}`);
  } finally {
    await source.close();
  }
}

/** The file itself, or those of a folder, into which `ros2 bag record` splits a long recording. */
async function filesOf(path: string): Promise<string[]> {
  const names = await readdir(path).catch(() => undefined);
  if (!names) return [path];
  const parts = names.filter((name) => /^[^.].*\.mcap$/i.test(name));
  if (parts.length === 0)
    throw invalidLog(
      `${path} is a folder with no .mcap file in it. It has: ${names.slice(0, 5).join(", ") || "nothing"}.`,
    );
  return parts.sort(new Intl.Collator("en", { numeric: true }).compare).map((name) => join(path, name));
}

/** What each file of a bag holds. No file is left open. */
export async function openBag(path: string): Promise<FileIndex[]> {
  const files: FileIndex[] = [];
  for (const file of await filesOf(path)) files.push(await indexOf(file));
  return files;
}
