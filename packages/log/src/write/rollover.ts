// Names the files of a log that rolls over, and decides when the next begins and which to delete.
import { readdirSync, rmSync } from "node:fs";
import { format, join, parse, resolve } from "node:path";
import { recordingFailed, systemReason } from "../errors.js";
import { isSameFile } from "../path.js";
import { filesToDelete } from "./retention.js";
import type { NextFile } from "./thread/protocol.js";

const DIGITS = 6;

/** The numbered files of the log `path`, oldest first. */
function filesOf(path: string): { path: string; number: number }[] {
  const { dir, name, ext } = parse(resolve(path));
  let names: string[] = [];
  try {
    names = readdirSync(dir);
  } catch {
    // The folder is yet to be made, and that says why if it cannot be.
  }
  return names
    .flatMap((found) => {
      const digits = found.slice(name.length + 1, found.length - ext.length);
      const belongs = digits.length >= DIGITS && /^\d+$/.test(digits) && found === `${name}.${digits}${ext}`;
      return belongs ? { path: join(dir, found), number: Number(digits) } : [];
    })
    .sort((a, b) => a.number - b.number);
}

/** Whether a recording to `target` may write over the file `path`, or delete it. */
export function mayReplace(
  target: { readonly path: string; readonly limits?: Limits | undefined },
  path: string,
): boolean {
  return (target.limits ? filesOf(target.path) : [target]).some((file) => isSameFile(file.path, path));
}

/** When a log goes on in a new file, and how many files it keeps. `Infinity` sets no limit. */
export interface Limits {
  readonly maxBytes: number;
  readonly maxMs: number;
  readonly keep: number;
}

/** The files of a log that rolls over: `run.000001.mcap`, `run.000002.mcap` and so on. */
export class Rollover {
  private readonly path: string;
  private kept: string[];
  private number: number;
  /** The time of the first tick in the newest file. */
  private began: number | undefined;
  private hasWarned = false;

  /** With `force`, it goes on after the files that are there, and counts them among those to keep. */
  constructor(
    path: string,
    force: boolean,
    private readonly limits: Limits,
    private readonly periodMs: number,
    private readonly warn: (message: string) => void,
  ) {
    // The program may change its folder later.
    this.path = resolve(path);
    const found = filesOf(path);
    if (found[0] && !force)
      throw recordingFailed(
        `${found[0].path} already exists. Name another file, or go on after its series with force: true.`,
      );
    this.kept = found.map((file) => file.path);
    this.number = found.at(-1)?.number ?? 0;
  }

  /** The size of a full file. At least half of it is for ticks, or a long history would leave room for hardly any. */
  private sizeLimit(headerBytes: number): number {
    const { maxBytes } = this.limits;
    if (2 * headerBytes <= maxBytes) return maxBytes;
    if (!this.hasWarned)
      this.warn(
        `The files of ${this.path} may pass maxBytes, which is ${maxBytes}: each begins with ${headerBytes} bytes of the model and its history, and takes as many again of ticks.`,
      );
    this.hasWarned = true;
    return 2 * headerBytes;
  }

  /** Whether a tick must go into a new file. Each file takes at least one. */
  isFull(tick: number, headerBytes: number, fits: (bytes: number) => boolean): boolean {
    const limit = this.sizeLimit(headerBytes);
    const now = this.periodMs > 0 ? tick * this.periodMs : performance.now();
    const full =
      this.began !== undefined && (now - this.began >= this.limits.maxMs || (limit < Infinity && !fits(limit)));
    if (full || this.began === undefined) this.began = now;
    return full;
  }

  private newPath(): string {
    const { dir, name, ext } = parse(this.path);
    const path = format({ dir, name: `${name}.${String(++this.number).padStart(DIGITS, "0")}`, ext });
    if (this.limits.keep < Infinity) this.kept.push(path);
    return path;
  }

  /** Forgets the oldest files beyond `keep`, and gives them. */
  private surplus(): string[] {
    return this.kept.splice(0, Math.max(0, this.kept.length - this.limits.keep));
  }

  private delete(paths: readonly string[]): void {
    for (const path of paths) {
      try {
        rmSync(path, { force: true });
      } catch (cause) {
        this.warn(`Cannot delete the old log ${path}: ${systemReason(cause)}.`);
      }
    }
  }

  /** The path of the first file, once there is room for it. One earlier file stays until a tick has finished. */
  first(): string {
    const old = new Set(filesToDelete(this.kept, Math.max(1, this.limits.keep - 1), this.periodMs));
    this.delete([...old]);
    this.kept = this.kept.filter((path) => !old.has(path));
    return this.newPath();
  }

  tickFinished(): void {
    if (this.kept.length > this.limits.keep) this.delete(this.surplus());
  }

  next(): NextFile {
    return { path: this.newPath(), remove: this.surplus() };
  }
}
