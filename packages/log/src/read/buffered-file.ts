import { readSync } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { SdError } from "sd-logic";
import { invalidLog, systemReason } from "../errors.js";

/** The least that is read from the disk at a time. */
const BLOCK = 2 ** 18;

const unreadable = (path: string, cause: unknown): Error =>
  invalidLog(`cannot read ${path}: ${systemReason(cause)}.`, { cause });

/** How much is read where only a record's head is wanted. It often holds the next head too. */
const SMALL_READ = 2 ** 11;

interface Window {
  readonly start: number;
  readonly bytes: Buffer;
}

/** A file, seen through a window that moves along it. Several readers may share it. */
export class BufferedFile {
  private window: Window = { start: 0, bytes: Buffer.alloc(0) };
  /** Where it ends, less any zeros. A power cut can leave those where the last bytes should be. */
  size: number;

  private constructor(
    readonly path: string,
    private readonly file: FileHandle,
    /** Its length when it was opened. What a live recording adds later is not read. */
    readonly fullSize: number,
    private readonly isBorrowed: boolean,
  ) {
    this.size = fullSize;
  }

  /** A `borrowed` file is read in place of `path`, and is left open. */
  static async open(path: string, borrowed?: FileHandle): Promise<BufferedFile> {
    let source: BufferedFile | undefined;
    try {
      const found = await (borrowed?.stat() ?? stat(path));
      if (!found.isFile()) throw new Error(found.isDirectory() ? "it is a folder" : "it is not a regular file");
      source = new BufferedFile(path, borrowed ?? (await open(path)), found.size, borrowed !== undefined);
      await source.dropZeros();
      return source;
    } catch (cause) {
      await source?.close();
      throw cause instanceof SdError ? cause : unreadable(path, cause);
    }
  }

  private async dropZeros(): Promise<void> {
    for (let length = SMALL_READ; this.size > 0; length = BLOCK) {
      const start = Math.max(0, this.size - length);
      const tail = await this.read(start, length);
      const blank = tail.equals(Buffer.alloc(tail.length));
      this.size = blank ? start : start + tail.findLastIndex((byte) => byte !== 0) + 1;
      if (!blank) return;
    }
  }

  private held(offset: number, length: number): Buffer | undefined {
    if (this.file.fd < 0) throw invalidLog(`${this.path} is closed.`);
    const { start, bytes } = this.window;
    const end = Math.max(offset, Math.min(offset + length, this.size));
    return offset >= start && end <= start + bytes.length ? bytes.subarray(offset - start, end - start) : undefined;
  }

  private room(offset: number, length: number): Buffer {
    return Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - offset)));
  }

  /** The bytes from `offset`: fewer than `length` if the file ends first. */
  async read(offset: number, length: number): Promise<Buffer> {
    const held = this.held(offset, length);
    if (held) return held;
    const bytes = this.room(offset, Math.max(length, BLOCK));
    let filled = 0;
    try {
      for (let got = -1; got !== 0 && filled < bytes.length; filled += got)
        got = (await this.file.read(bytes, filled, bytes.length - filled, offset + filled)).bytesRead;
    } catch (cause) {
      throw unreadable(this.path, cause);
    }
    this.window = { start: offset, bytes: bytes.subarray(0, filled) };
    return bytes.subarray(0, Math.min(length, filled));
  }

  /** `read`, for a few bytes here and there. Waiting for each would take several times as long. */
  readSync(offset: number, length: number): Buffer {
    const held = this.held(offset, length);
    if (held) return held;
    const bytes = this.room(offset, Math.max(length, SMALL_READ));
    try {
      const filled = bytes.length && readSync(this.file.fd, bytes, 0, bytes.length, offset);
      this.window = { start: offset, bytes: bytes.subarray(0, filled) };
    } catch (cause) {
      throw unreadable(this.path, cause);
    }
    return this.window.bytes.subarray(0, length);
  }

  async close(): Promise<void> {
    if (!this.isBorrowed) await this.file.close();
  }
}
