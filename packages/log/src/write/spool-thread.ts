// The thread that writes a spool to its file. It is text, so that it survives any bundler or loader.

/** The 32-bit cells that the two threads share. */
export const CELL = {
  /** 1 while either thread uses the buffer. */
  lock: 0,
  /** The bytes in the buffer. The thread sets it to 0 as it takes them. */
  length: 1,
  /** Raised to wake the thread early. */
  bell: 2,
  /** Set once nothing more will come. */
  closing: 3,
  /** One of `STATE`. */
  state: 4,
} as const;

export const STATE = { writing: 0, done: 1, failed: 2 } as const;

/** How long bytes may wait in the buffer. */
const FLUSH_MS = 250;

export const SPOOL_THREAD: string = `
const { closeSync, fsyncSync, writeSync } = require("node:fs");
const { fd, cells, bytes, note } = require("node:worker_threads").workerData;
let own = Buffer.alloc(0);

function take() {
  while (Atomics.compareExchange(cells, ${CELL.lock}, 0, 1) !== 0) Atomics.wait(cells, ${CELL.lock}, 1);
  try {
    const length = Atomics.load(cells, ${CELL.length});
    if (own.length < length) own = Buffer.allocUnsafeSlow(2 * length);
    own.set(bytes.subarray(0, length));
    Atomics.store(cells, ${CELL.length}, 0);
    return length;
  } finally {
    Atomics.store(cells, ${CELL.lock}, 0);
    Atomics.notify(cells, ${CELL.lock});
    Atomics.notify(cells, ${CELL.length});
  }
}

function drain() {
  for (;;) {
    const bell = Atomics.load(cells, ${CELL.bell});
    const closing = Atomics.load(cells, ${CELL.closing});
    const length = take();
    for (let at = 0; at < length; ) at += writeSync(fd, own, at, length - at);
    if (closing) break;
    Atomics.wait(cells, ${CELL.bell}, bell, ${FLUSH_MS});
  }
  try {
    fsyncSync(fd);
  } catch (error) {
    // A pipe or a device cannot be synced.
    if (["EIO", "ENOSPC", "EDQUOT"].includes(error.code)) throw error;
  }
}

let state = ${STATE.done};
try {
  try {
    drain();
  } finally {
    closeSync(fd);
  }
} catch (error) {
  Buffer.from(note).write(String(error.message));
  state = ${STATE.failed};
}
Atomics.store(cells, ${CELL.state}, state);
Atomics.notify(cells, ${CELL.state});
`;
