import { extname } from "node:path";
import { BadCall } from "../output/exit.js";

export interface OutputFlags<Format> {
  readonly format?: Format;
  readonly out?: string;
}

/** The format that is asked for, else the one of the output's extension. Without either, it is the first of `byExtension`. */
export function formatOf<Format>(
  { format, out = "" }: OutputFlags<Format>,
  byExtension: Record<string, Format>,
): Format {
  const extension = extname(out).toLowerCase();
  const found = format ?? (extension ? byExtension[extension] : Object.values(byExtension)[0]);
  if (found) return found;
  const known = Object.keys(byExtension).join(", ");
  throw new BadCall(`cannot tell the format of ${out}. End its name with one of ${known}, or give --format.`);
}
