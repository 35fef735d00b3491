// Which files of a folder make up the bag. `ros2 bag record` splits a long recording into parts.
import { existsSync } from "node:fs";
import { basename, join, resolve, win32 } from "node:path";
import { invalidLog } from "../errors.js";
import { BufferedFile } from "../read/buffered-file.js";
import { looksFinished } from "../read/records.js";
import { METADATA, type Metadata } from "./metadata.js";
import { listed } from "./text.js";

type Warn = (message: string) => void;

/** A part may be there in several forms: as it was recorded, compressed, or converted from SQLite. */
const EXTENSION = /\.(mcap|db3)(\.zstd?)?$/i;

const stemOf = (name: string): string => name.replace(EXTENSION, "");

/** The names of each part's files by their stem, in natural order. That puts a plain file before its compressed form. */
function partsAmong(names: readonly string[]): Map<string, string[]> {
  const parts = new Map<string, string[]>();
  for (const name of names.toSorted(new Intl.Collator("en", { numeric: true }).compare))
    if (EXTENSION.test(name) && !name.startsWith("."))
      parts.set(stemOf(name), [...(parts.get(stemOf(name)) ?? []), name]);
  return parts;
}

/** rosbag2 keeps both forms while it compresses or unpacks a part, and either may be the one that it left half done. */
async function bestForm(folder: string, names: readonly string[]): Promise<string> {
  const mcaps = names.filter((name) => /\.mcap(\.zstd?)?$/i.test(name));
  const [first, compressed] = (mcaps.length > 0 ? mcaps : names).map((name) => join(folder, name)) as [string, string?];
  if (!compressed) return first;
  const file = await BufferedFile.open(first);
  return (await looksFinished(file).finally(() => file.close())) ? first : compressed;
}

/** Parts are named FOLDER_0, FOLDER_1 and so on. This gives the first of each stretch that is missing. */
function gapsAmong(folder: string, stems: readonly string[]): string[] {
  const series = new Map<string, number[]>();
  for (const stem of stems) {
    const [, name, number] = /^(.*)_(0|[1-9]\d{0,4})$/.exec(stem) ?? [];
    if (name !== undefined) series.set(name, [...(series.get(name) ?? []), Number(number)]);
  }
  return [...series]
    .filter(([name, numbers]) => numbers.length > 1 || name === basename(resolve(folder)))
    .flatMap(([name, numbers]) =>
      numbers.flatMap((number, i) => {
        const expected = (numbers[i - 1] ?? -1) + 1;
        return number > expected
          ? `${name}_${expected}${number > expected + 1 ? ` to ${name}_${number - 1}` : ""}`
          : [];
      }),
    );
}

async function listedFiles(folder: string, names: readonly string[], metadata: Metadata, warn: Warn) {
  const parts = partsAmong(names);
  const files = new Set<string>();
  const missing: string[] = [];
  for (const entry of metadata.files) {
    // Up to version 3 of the format, an entry begins with the folder's name, which may have changed since.
    const [asListed, name] = [join(folder, entry), win32.basename(entry)];
    const forms = parts.get(stemOf(name));
    if (existsSync(asListed) && (!forms || asListed !== join(folder, name))) files.add(asListed);
    else if (forms) files.add(await bestForm(folder, forms));
    else missing.push(name);
  }
  const lacks = `${folder} lacks ${listed(missing)}, which its ${METADATA} lists.`;
  const others = [...parts.values()].filter((forms) => !forms.some((name) => files.has(join(folder, name)))).flat();
  if (files.size === 0)
    throw invalidLog(`${lacks}${others.length > 0 ? ` To play ${listed(others)}, remove ${METADATA}.` : ""}`);
  if (missing.length > 0) warn(`${lacks} The rest of the bag is played.`);
  if (others.length > 0) warn(`${folder} has files that its ${METADATA} does not list. Not played: ${listed(others)}.`);
  return [...files];
}

/** The paths of a bag's parts, given the names in its folder. It warns of every part that will not be played. */
export async function filesIn(
  folder: string,
  names: readonly string[],
  metadata: Metadata | undefined,
  warn: Warn,
): Promise<string[]> {
  if (metadata) return listedFiles(folder, names, metadata, warn);
  const parts = partsAmong(names);
  if (parts.size === 0)
    throw invalidLog(`${folder} is a folder with no .mcap file in it. It has: ${listed(names) || "nothing"}.`);
  const gaps = gapsAmong(folder, [...parts.keys()]);
  if (gaps.length > 0) warn(`${folder} lacks ${listed(gaps)}, by its files' numbers. The rest of the bag is played.`);
  const files: string[] = [];
  for (const forms of parts.values()) files.push(await bestForm(folder, forms));
  return files;
}
