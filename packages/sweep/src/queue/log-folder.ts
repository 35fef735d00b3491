import { stat } from "node:fs/promises";
import { glob } from "tinyglobby";
import type { LogFile } from "../case.js";
import { hashOf } from "../cases/logs.js";

/** For logs that are not in it, a listing serves this many times as long as it took to make. */
const FRESH = 10;

/** The logs under a worker's folder. They are found by size and hash, so no path from the queue is ever opened. */
export class LogFolder {
  private listing: Promise<Map<number, string[]>> | undefined;
  private staleAt = 0;
  private readonly hashes = new Map<string, { stamp: string; hash: Promise<string> }>();

  constructor(private readonly folder: string) {}

  private async list(): Promise<Map<number, string[]>> {
    const began = performance.now();
    const bySize = new Map<number, string[]>();
    for (const path of await glob("**", { cwd: this.folder, absolute: true, ignore: ["**/node_modules"] })) {
      const found = await stat(path).catch(() => undefined);
      if (found) bySize.set(found.size, [...(bySize.get(found.size) ?? []), path]);
    }
    this.staleAt = began + FRESH * (performance.now() - began);
    return bySize;
  }

  /** A file is hashed again only if it has changed. */
  private async hashAt(path: string): Promise<string> {
    const { size, mtimeMs, ctimeMs, ino } = await stat(path);
    const stamp = `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
    let known = this.hashes.get(path);
    if (known?.stamp !== stamp) known = { stamp, hash: hashOf(path) };
    this.hashes.set(path, known);
    return known.hash;
  }

  private async search({ size, hash }: LogFile): Promise<string | undefined> {
    for (const path of (await this.listing)?.get(size) ?? [])
      if ((await this.hashAt(path).catch(() => undefined)) === hash) return path;
    return undefined;
  }

  /** The path of a file with the same bytes as `log`. */
  async find(log: LogFile): Promise<string | undefined> {
    const listed = await this.search(log);
    if (listed) return listed;
    if (performance.now() > this.staleAt) {
      this.staleAt = Infinity;
      this.listing = this.list();
    }
    return this.search(log);
  }
}
