import { type FileHandle, open, stat } from "node:fs/promises";
import { invalidLog, systemReason } from "../errors.js";

/** The least that is read from the disk at a time. */
const BLOCK = 2 ** 20;

const unreadable = (path: string, cause: unknown): Error =>
  invalidLog(`cannot read ${path}: ${systemReason(cause)}.`, { cause });

/** A file, seen through one window that moves along it. */
export class Source {
  private window = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  private constructor(
    readonly path: string,
    private readonly file: FileHandle,
    /** Its length when it was opened. What a live recording adds later is not read. */
    readonly size: number,
  ) {}

  static async open(path: string): Promise<Source> {
    try {
      const found = await stat(path);
      if (!found.isFile()) throw new Error(found.isDirectory() ? "it is a folder" : "it is not a regular file");
      return new Source(path, await open(path), found.size);
    } catch (cause) {
      throw unreadable(path, cause);
    }
  }

  /** The bytes from `offset`: fewer than `length` if the file ends first. They last until the next call. */
  async read(offset: number, length: number): Promise<Buffer> {
    const end = Math.min(offset + length, this.size);
    if (offset < this.start || end > this.end)
      await this.fill(offset, Math.min(Math.max(length, BLOCK), this.size - offset));
    return this.window.subarray(offset - this.start, Math.min(end, this.end) - this.start);
  }

  private async fill(offset: number, length: number): Promise<void> {
    if (this.window.length < length) this.window = Buffer.allocUnsafeSlow(length);
    this.start = this.end = offset;
    try {
      for (let got = -1; got !== 0 && this.end < offset + length; this.end += got) {
        const filled = this.end - offset;
        got = (await this.file.read(this.window, filled, length - filled, this.end)).bytesRead;
      }
    } catch (cause) {
      throw unreadable(this.path, cause);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
