// Finds the logs that a sweep replays, and hashes them.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { isAbsolute, join, resolve, sep } from "node:path";
import { glob } from "tinyglobby";
import type { LogFile } from "../case.js";
import { reasonFor, refusal } from "../errors.js";

export async function hashOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

/** In a glob a backslash escapes, but on Windows it stands between folders. */
export const asGlob = (pattern: string, separator: string = sep): string => pattern.replaceAll(separator, "/");

/** A name that exists is itself, whatever characters it has. Matches are sorted alike in every locale. */
async function namesOf(pattern: string): Promise<string[]> {
  const found = await stat(pattern).catch(() => undefined);
  if (found?.isFile()) return [pattern];
  const names = found?.isDirectory()
    ? (await glob("**/*.mcap", { cwd: pattern, caseSensitiveMatch: false })).map((name) => join(pattern, name))
    : await glob(asGlob(pattern), { absolute: isAbsolute(pattern), expandDirectories: false });
  if (names.length === 0) throw refusal(`no log matches ${pattern}.`);
  return names.sort();
}

/** The logs that `patterns` name, each once. */
export async function findLogs(patterns: readonly string[]): Promise<LogFile[]> {
  if (patterns.length === 0) throw refusal("`logs` names no log.");
  const logs = new Map<string, LogFile>();
  for (const name of (await Promise.all(patterns.map(namesOf))).flat()) {
    const path = resolve(name);
    if (logs.has(path)) continue;
    try {
      logs.set(path, { name, path, size: (await stat(path)).size, hash: await hashOf(path) });
    } catch (error) {
      throw refusal(`cannot read ${name}: ${reasonFor(error)}`);
    }
  }
  return [...logs.values()];
}
