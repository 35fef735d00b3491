// The thread that compresses a write buffer's records and writes them out. It is text, so that it survives any bundler or loader.
import { RECORD_HEAD } from "../../format/constants.js";
import { CONTAINER } from "./container.js";
import { CELL, NEXT_FILE, PER_FILE, STATE } from "./protocol.js";

/** How long bytes may wait to be written and synced. A shorter time makes smaller chunks, which compress worse. */
const SYNC_MS = 500;

/** On digits, the quickest level also packs best. */
const ZSTD_LEVEL = 1;

export const WRITER_THREAD: string = `
const fs = require("node:fs");
const { dirname } = require("node:path");
const { fd, borrowed, path, cells, saved, bytes, errorText, zstd } = require("node:worker_threads").workerData;
${CONTAINER}

function sync(fd) {
  try {
    fs.fsyncSync(fd);
  } catch (error) {
    // A pipe or a device cannot be synced.
    if (["EIO", "ENOSPC", "EDQUOT"].includes(error.code)) throw error;
  }
}

/** A new file outlives a power cut only if its folder is synced too. Not every system can. */
function syncFolder(path) {
  try {
    const folder = fs.openSync(dirname(path), "r");
    try {
      fs.fsyncSync(folder);
    } finally {
      fs.closeSync(folder);
    }
  } catch {}
}

let [file, number, container, compress, dirty] = [fd, 0n, undefined, undefined, false];

let filePath = path;

function append(to, bytes) {
  for (let at = 0; at < bytes.length; ) at += fs.writeSync(to, bytes, at, bytes.length - at);
  dirty = true;
}

function begin() {
  syncFolder(filePath);
  container = new Container((bytes) => append(file, bytes), compress);
}

/** The folder may have been removed since the last file. */
function create() {
  fs.mkdirSync(dirname(filePath), { recursive: true });
  return fs.openSync(filePath, "wx+");
}

function close() {
  const open = file;
  file = undefined;
  if (open !== undefined && !(borrowed && open === fd)) fs.closeSync(open);
}

/** If the file in hand has been deleted, as when its folder is cleared, this puts it back from the open descriptor. */
function restoreIfDeleted() {
  const found = fs.fstatSync(file);
  if (found.nlink > 0 || !found.isFile() || fs.existsSync(filePath)) return;
  const [copy, piece] = [create(), Buffer.allocUnsafe(2 ** 20)];
  try {
    for (let at = 0, got; (got = fs.readSync(file, piece, 0, piece.length, at)) > 0; at += got)
      append(copy, piece.subarray(0, got));
  } finally {
    close();
    file = copy;
  }
  syncFolder(filePath);
}

function finish() {
  container.end();
  restoreIfDeleted();
  sync(file);
  close();
}

/** Old files that could not be deleted yet. On Windows, a viewer that has one open may prevent that. */
let undeleted = [];

function isDeleted(path) {
  try {
    fs.rmSync(path, { force: true });
    return true;
  } catch {
    return false;
  }
}

function nextFile({ path, remove }) {
  finish();
  undeleted = [...undeleted, ...remove].filter((old) => !isDeleted(old));
  filePath = path;
  file = create();
  number++;
  begin();
}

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

function writeOut(length) {
  for (let at = 0; at < length; ) {
    const next = own.subarray(at, at + ${RECORD_HEAD} + own.readUInt32LE(at + 1));
    if (next[0] === ${NEXT_FILE}) nextFile(JSON.parse(next.toString("utf8", ${RECORD_HEAD})));
    else container.add(next);
    at += next.length;
  }
  container.flush();
  Atomics.store(saved, 0, number * ${PER_FILE}n + BigInt(Math.max(0, container.saved)));
}

function writeUntilClosed() {
  begin();
  for (let due = 0; ; ) {
    const wakeUps = Atomics.load(cells, ${CELL.wakeUps});
    const closing = Atomics.load(cells, ${CELL.closing});
    const now = performance.now();
    writeOut(take());
    if (closing) return finish();
    if (now >= due - 1) {
      due = now + ${SYNC_MS};
      restoreIfDeleted();
      if (dirty) sync(file);
      dirty = false;
    }
    Atomics.wait(cells, ${CELL.wakeUps}, wakeUps, due - performance.now());
  }
}

async function main() {
  try {
    if (zstd) {
      const library = require(zstd);
      await library.isLoaded;
      compress = (plain) => library.compress(plain, ${ZSTD_LEVEL});
    }
    writeUntilClosed();
  } finally {
    close();
  }
}

main()
  .then(
    () => ${STATE.done},
    (error) => (Buffer.from(errorText).write(String(error.message)), ${STATE.failed}),
  )
  .then((state) => {
    Atomics.store(cells, ${CELL.state}, state);
    Atomics.notify(cells, ${CELL.state});
  });
`;
