// The files that a search writes. Each one's extension says what it holds.
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { refusal } from "../errors.js";
import { prepareOutput } from "../results/output.js";
import type { SearchOptions } from "./options.js";

export interface OutFiles {
  log?: string;
  params?: string;
  page?: string;
}

const KINDS: Readonly<Record<string, keyof OutFiles>> = {
  ".mcap": "log",
  ".json": "params",
  ".html": "page",
  ".htm": "page",
};

/** The first of `NAME.EXT`, `NAME-2.EXT` and so on that does not exist. */
function unusedName(name: string, extension: string): string {
  for (let n = 1; ; n++) {
    const path = `${name}${n > 1 ? `-${n}` : ""}${extension}`;
    if (!existsSync(path)) return path;
  }
}

export function outFilesOf({ out = [], minimize, maximize, force }: SearchOptions, withDefault: boolean): OutFiles {
  const tunes = (minimize ?? maximize) !== undefined;
  const files: OutFiles = {};
  for (const path of [out].flat()) {
    const kind = KINDS[extname(path).toLowerCase()];
    if (!kind || kind === (tunes ? "log" : "params")) {
      const usual = tunes ? "Tuning writes its parameters to .json" : "A search writes the log of a failure to .mcap";
      throw refusal(`cannot tell what to write to ${path}. ${usual}, and a page to .html.`);
    }
    if (files[kind]) throw refusal(`\`out\` names two files of one kind: ${files[kind]} and ${path}.`);
    files[kind] = path;
  }
  if (files.log && !force && existsSync(files.log))
    throw refusal(`${files.log} already exists. Name another file, or give \`force\`.`);
  if (withDefault && tunes) files.params ??= unusedName("best", ".json");
  if (withDefault && !tunes) files.log ??= unusedName("failed", ".mcap");
  return files;
}

/** Asked before the search, so that none of it is lost. */
export function prepareOutFiles(files: OutFiles, inputs: readonly string[]): void {
  for (const path of Object.values(files)) prepareOutput(path, inputs, "search");
}
