import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { Worker } from "node:worker_threads";
import { recordingFailed, systemReason } from "../errors.js";
import { MAX_RECORD } from "../format/constants.js";
import { CELL, SPOOL_THREAD, STATE } from "./spool-thread.js";

// Captured now, so that a test's fake timers cannot stall a recording.
const { setTimeout } = globalThis;

/** With this many bytes waiting, the thread is woken early. */
const WAKE_BYTES = 2 ** 20;
/** With this many, a run is asked to wait. */
const BUSY_BYTES = 4 * 2 ** 20;
/** With this many, the next write blocks. */
const FULL_BYTES = 8 * 2 ** 20;
/** The most that one turn may add: a record, and the indexes and schema that come before it. */
const TURN_BYTES = MAX_RECORD + 2 ** 20;
const POLL_MS = 2;

/** Ends a wait for the disk, so that a run can get to its stop hooks. */
export interface Abort {
  readonly aborted: boolean;
}

function create(path: string, force: boolean): number {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return openSync(path, force ? "w" : "wx");
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    const reason =
      code === "EEXIST" && syscall === "open"
        ? `${path} already exists. Name another file, or overwrite it with --force (force: true in code).`
        : `cannot write ${path}: ${systemReason(cause)}.`;
    throw recordingFailed(reason, { cause });
  }
}

/**
 * A file's next bytes, in memory shared with a thread that writes them out. So a tick does not wait for the
 * disk, and what it logged is written even if the main thread never comes up for air again.
 */
export class Spool {
  /** Only this thread writes here. The system backs just the pages that get used. */
  readonly bytes: Buffer = Buffer.from(new SharedArrayBuffer(FULL_BYTES + TURN_BYTES));
  private readonly cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(CELL).length));
  /** Why the thread failed. */
  private readonly note = new SharedArrayBuffer(512);

  constructor(
    private readonly path: string,
    force: boolean,
  ) {
    const fd = create(path, force);
    const workerData = { fd, cells: this.cells, bytes: this.bytes, note: this.note };
    try {
      // The program's own flags and loaders are no concern of this thread.
      new Worker(SPOOL_THREAD, { eval: true, workerData, execArgv: [], env: {}, trackUnmanagedFds: false })
        .on("error", (error) => {
          Buffer.from(this.note).write(systemReason(error));
          Atomics.store(this.cells, CELL.state, STATE.failed);
        })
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
    const reason = systemReason(new Error(Buffer.from(this.note).toString().replaceAll("\0", "")));
    throw recordingFailed(
      `cannot write ${this.path}: ${reason}. Its last ticks are lost; the earlier ones still replay.`,
    );
  }

  private holds(bytes: number): boolean {
    return this.writing() && Atomics.load(this.cells, CELL.length) >= bytes;
  }

  private wake(): void {
    Atomics.add(this.cells, CELL.bell, 1);
    Atomics.notify(this.cells, CELL.bell);
  }

  /** Takes a turn at `bytes`, once there is room, and returns how many the thread has yet to take. */
  acquire(): number {
    const { cells } = this;
    while (this.holds(FULL_BYTES)) Atomics.wait(cells, CELL.length, Atomics.load(cells, CELL.length), POLL_MS);
    while (Atomics.compareExchange(cells, CELL.lock, 0, 1) !== 0) Atomics.wait(cells, CELL.lock, 1);
    return Atomics.load(cells, CELL.length);
  }

  /** Ends the turn. The thread may take the first `length` bytes at any moment. */
  release(length: number): void {
    Atomics.store(this.cells, CELL.length, length);
    Atomics.store(this.cells, CELL.lock, 0);
    Atomics.notify(this.cells, CELL.lock);
    if (length >= WAKE_BYTES) this.wake();
  }

  /** Resolves when the thread has taken the first bytes, or has failed. */
  started(): Promise<void> {
    const { cells } = this;
    return pollWhile(() => Atomics.load(cells, CELL.state) === STATE.writing && Atomics.load(cells, CELL.length) > 0);
  }

  /** A promise, if the disk is behind, for when it has caught up or `signal` aborts. */
  ready(signal?: Abort): Promise<void> | undefined {
    return this.holds(BUSY_BYTES) ? pollWhile(() => this.holds(BUSY_BYTES) && !signal?.aborted) : undefined;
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
