import { createHash } from "node:crypto";
import { dirname, relative, sep } from "node:path";
import { readText } from "./source.js";

/** Names count from the entry's folder, and line ends as LF, since a checkout may change both. */
export function fingerprintOf(entry: string, sources: readonly string[]): string {
  const named = new Map(sources.map((path) => [relative(dirname(entry), path).replaceAll(sep, "/"), path]));
  const hash = createHash("sha256");
  for (const name of [...named.keys()].sort()) {
    const path = named.get(name) as string;
    // An addon is built for each machine.
    const text = path.endsWith(".node") ? "" : readText(path).replaceAll("\r\n", "\n");
    hash.update(JSON.stringify([name, text]));
  }
  return hash.digest("hex");
}
