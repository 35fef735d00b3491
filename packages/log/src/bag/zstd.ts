// Undoes `ros2 bag record --compression-mode`, which compresses each message or each whole file with zstd.
import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { type FileHandle, open, readFile, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Transform } from "node:stream";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";
import { invalidLog, systemReason } from "../errors.js";
import { MAX_RECORD } from "../format/constants.js";
import { rawUnpackerOf } from "../format/unpack.js";

/** No CDR or JSON message begins so, nor does an MCAP file. */
export const isZstd = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x28 && bytes[1] === 0xb5 && bytes[2] === 0x2f && bytes[3] === 0xfd;

const MAX_BLOCK = 2 ** 17;
const BLOCK = { repeated: 1, compressed: 2 } as const;

/** The most that zstd frames can unpack to, by the heads of their blocks. A frame need not state its size (RFC 8878). */
function sizeBound(frames: Uint8Array): number {
  const byte = (at: number): number => frames[at] ?? 0;
  let bound = 0;
  for (let at = 0; isZstd(frames.subarray(at)); ) {
    const flags = byte(at + 4);
    const [sizeFlag, isOneSegment, hasChecksum, dictionaryFlag] = [flags >> 6, flags & 32, flags & 4, flags & 3];
    const sizeBytes = sizeFlag > 0 ? 2 ** sizeFlag : isOneSegment ? 1 : 0;
    at += 5 + (isOneSegment ? 0 : 1) + ((2 ** dictionaryFlag) >> 1) + sizeBytes;
    for (let isLast = false; !isLast && at < frames.length; ) {
      const head = byte(at) | (byte(at + 1) << 8) | (byte(at + 2) << 16);
      const [type, size] = [(head >> 1) & 3, head >> 3];
      isLast = (head & 1) === 1;
      bound += type === BLOCK.compressed ? MAX_BLOCK : size;
      at += 3 + (type === BLOCK.repeated ? 1 : size);
    }
    if (hasChecksum) at += 4;
  }
  return bound;
}

/** All that `frames` hold, in an array of its own. */
export async function unzstd(frames: Uint8Array, limit: number = MAX_RECORD): Promise<Uint8Array> {
  const bound = sizeBound(frames);
  if (bound > limit) throw new RangeError(`it unpacks to over ${limit / 2 ** 20} MiB`);
  const unpack = await rawUnpackerOf("zstd");
  try {
    const bytes = unpack(frames, bound);
    // A small Buffer shares its memory with others, which a decoded array would then be a view of.
    return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  } catch (cause) {
    throw new Error("its zstd data is damaged or cut short", { cause });
  }
}

/** The largest file that is unpacked in memory, where Node.js cannot stream zstd. */
const MAX_IN_MEMORY = 2 ** 29;

async function unpackInto(path: string, to: FileHandle): Promise<void> {
  const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Transform };
  if (createZstdDecompress) {
    await pipeline(createReadStream(path), createZstdDecompress({ chunkSize: 2 ** 20 }), async (pieces) => {
      for await (const piece of pieces) await to.appendFile(piece);
    });
    return;
  }
  const tooLarge = new Error(`past ${MAX_IN_MEMORY / 2 ** 20} MiB, that needs Node.js 22.15 or later, or "zstd -d"`);
  if ((await stat(path)).size > MAX_IN_MEMORY) throw tooLarge;
  const bytes = await unzstd(await readFile(path), MAX_IN_MEMORY).catch((error) =>
    Promise.reject(error instanceof RangeError ? tooLarge : error),
  );
  await to.appendFile(bytes);
}

/** Unpacks a file into a temporary one. That has no name, so it goes when it is closed, however the process ends. */
export async function unpackFile(path: string): Promise<FileHandle> {
  const temporary = join(tmpdir(), `sd-logic-${randomUUID()}.mcap`);
  let file: FileHandle | undefined;
  try {
    file = await open(temporary, "wx+", 0o600);
    await rm(temporary);
    await unpackInto(path, file);
    return file;
  } catch (cause) {
    await file?.close();
    throw invalidLog(`cannot unpack ${path} into ${tmpdir()}: ${systemReason(cause)}.`, { cause });
  }
}
