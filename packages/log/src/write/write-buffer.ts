// The queue of bytes between a tick and the thread that writes its log.

import { closeSync, mkdirSync, openSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { isMainThread, Worker } from "node:worker_threads";
import { diskFailure, recordingFailed, systemReason } from "../errors.js";
import { MAX_RECORD } from "../format/constants.js";
import type { Abort } from "./abort.js";
import { CELL, PER_FILE, STATE } from "./thread/protocol.js";
import { WRITER_THREAD } from "./thread/writer.js";

// Captured now, so that a test's fake timers cannot stall a recording.
const { setTimeout } = globalThis;

/** With this many bytes waiting, the next write blocks. At half, a run is asked to wait; at an eighth, the thread is woken. */
const FULL_BYTES = 8 * 2 ** 20;
/** The most that one turn may add: a record, and a little more. */
const TURN_BYTES = MAX_RECORD + 2 ** 20;
const POLL_MS = 2;
/** Left alone, V8 grows the thread's young heap to 48 MB over a long run, and collects its buffers ever later. */
const resourceLimits = { maxYoungGenerationSizeMb: 3 };

function create(path: string, force: boolean): number {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // The thread reads a file back if that is deleted. A pipe must be opened for writing alone.
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    return openSync(path, force ? (isFile ? "w+" : "w") : "wx+");
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (code !== "EEXIST" || syscall !== "open")
      throw diskFailure(`cannot write ${path}: ${systemReason(cause)}.`, { cause });
    throw recordingFailed(
      `${path} already exists. Name another file, or overwrite it with --force (force: true in code).`,
      { cause },
    );
  }
}

/** Where the compressor is. A program that was bundled and shipped without it still records. */
function findZstd(path: string): string | undefined {
  try {
    // A program that is bundled as CommonJS has no `import.meta.url`.
    return createRequire(import.meta.url ?? __filename).resolve("@foxglove/wasm-zstd");
  } catch {
    process.emitWarning(`${path} is not compressed, since the package @foxglove/wasm-zstd cannot be found.`);
    return undefined;
  }
}

export interface WriteOptions {
  readonly force: boolean;
  readonly compress: boolean;
  /** The most bytes that may wait, if that is fewer than usual. */
  readonly room?: number | undefined;
}

/**
 * A log's next records, in memory shared with a thread that writes them out. So a tick does not wait for the
 * disk, and what it logged is written even if the main thread never comes up for air again.
 */
export class WriteBuffer {
  /** Only this thread writes here. The system backs just the pages that get used. */
  readonly bytes: Buffer = Buffer.from(new SharedArrayBuffer(FULL_BYTES + TURN_BYTES));
  private readonly cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(CELL).length));
  /** Why the thread failed. */
  private readonly errorText = new SharedArrayBuffer(512);
  private readonly saved = new BigInt64Array(new SharedArrayBuffer(8));
  private readonly full: number;

  constructor(
    /** The file that is being written. */
    public path: string,
    { force, compress, room = FULL_BYTES }: WriteOptions,
  ) {
    const { cells, saved, bytes, errorText } = this;
    this.full = Math.min(room, FULL_BYTES);
    const zstd = compress && findZstd(path);
    const fd = create(path, force);
    // Node.js closes what a worker has opened as that ends, by when the number may be another file's.
    const borrowed = !isMainThread;
    const workerData = { fd, borrowed, path: resolve(path), cells, saved, bytes, errorText, zstd };
    try {
      // The program's own flags and loaders are no concern of this thread.
      new Worker(WRITER_THREAD, {
        eval: true,
        workerData,
        execArgv: [],
        env: {},
        trackUnmanagedFds: false,
        resourceLimits,
      })
        .on("error", (error) => {
          Buffer.from(this.errorText).write(systemReason(error));
          Atomics.store(this.cells, CELL.state, STATE.failed);
        })
        .on("exit", () => borrowed && closeSync(fd))
        .unref();
    } catch (cause) {
      closeSync(fd);
      throw recordingFailed(`cannot start the thread that writes ${path}: ${systemReason(cause)}.`, { cause });
    }
  }

  /** Whether the thread is still at work. It throws if that failed. */
  private writing(): boolean {
    const state = Atomics.load(this.cells, CELL.state);
    if (state !== STATE.failed) return state === STATE.writing;
    const reason = systemReason(new Error(Buffer.from(this.errorText).toString().replaceAll("\0", "")));
    throw diskFailure(`cannot write ${this.path}: ${reason}. Its last ticks are lost; the earlier ones still replay.`);
  }

  private holds(bytes: number): boolean {
    return this.writing() && Atomics.load(this.cells, CELL.length) >= bytes;
  }

  private wake(): void {
    Atomics.add(this.cells, CELL.wakeUps, 1);
    Atomics.notify(this.cells, CELL.wakeUps);
  }

  /** Takes a turn at `bytes`, once there is room, and returns how many the thread has yet to take. */
  acquire(): number {
    const { cells } = this;
    while (this.holds(this.full)) Atomics.wait(cells, CELL.length, Atomics.load(cells, CELL.length), POLL_MS);
    while (Atomics.compareExchange(cells, CELL.lock, 0, 1) !== 0) Atomics.wait(cells, CELL.lock, 1);
    return Atomics.load(cells, CELL.length);
  }

  /** Ends the turn. The thread may take the first `length` bytes at any moment. */
  release(length: number): void {
    Atomics.store(this.cells, CELL.length, length);
    Atomics.store(this.cells, CELL.lock, 0);
    Atomics.notify(this.cells, CELL.lock);
    if (length >= this.full / 8) this.wake();
  }

  /** Resolves when the thread has taken the first bytes, or has failed. */
  started(): Promise<void> {
    const { cells } = this;
    return pollWhile(() => Atomics.load(cells, CELL.state) === STATE.writing && Atomics.load(cells, CELL.length) > 0);
  }

  /** A promise, if the disk is behind, for when it has caught up or `signal` aborts. */
  ready(signal?: Abort): Promise<void> | undefined {
    const busy = this.full / 2;
    return this.holds(busy) ? pollWhile(() => this.holds(busy) && !signal?.aborted) : undefined;
  }

  /** How many bytes fewer than were counted the file with this number has taken so far. */
  savedIn(file: number): number {
    const saved = Atomics.load(this.saved, 0);
    return saved / PER_FILE === BigInt(file) ? Number(saved % PER_FILE) : 0;
  }

  /** Tells the thread to write the rest and close the file. */
  end(): void {
    Atomics.store(this.cells, CELL.closing, 1);
    this.wake();
  }

  /** Resolves when the file is closed. */
  ended(): Promise<void> {
    return pollWhile(() => this.writing());
  }

  /** Blocks until the file is closed, or for `ms`. */
  endedSync(ms: number): void {
    Atomics.wait(this.cells, CELL.state, STATE.writing, ms);
    this.writing();
  }
}

async function pollWhile(test: () => boolean): Promise<void> {
  while (test()) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
