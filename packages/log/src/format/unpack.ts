// Decompression of MCAP chunks. Each library is loaded when a file first needs it.
import { MAX_RECORD } from "./constants.js";

/** The most bytes that a chunk may unpack to. */
export const MAX_UNPACKED: number = MAX_RECORD;

/** Gives the `size` bytes that `packed` holds, or throws the reason why not. A plain chunk is not copied. */
export type Unpack = (packed: Uint8Array, size: number) => Buffer;

async function zstd(): Promise<Unpack> {
  const { default: library } = await import("@foxglove/wasm-zstd");
  await library.isLoaded;
  return library.decompress;
}

/** The WebAssembly module within `@foxglove/wasm-lz4`. */
interface Lz4 {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _createDecompressionContext(): number;
  _decompressFrame(context: number, to: number, room: number, from: number, size: number): number;
}

/** The package's own wrapper keeps one context for good, so after one damaged chunk it refuses every sound one. */
async function lz4(): Promise<Unpack> {
  // @ts-expect-error: it has no types.
  const wasm: Lz4 = await (await import("@foxglove/wasm-lz4/dist/wasm-lz4.js")).default();
  let context = wasm._createDecompressionContext();
  return (packed, size) => {
    const from = wasm._malloc(packed.length + size);
    const to = from + packed.length;
    try {
      wasm.HEAPU8.set(packed, from);
      const got = wasm._decompressFrame(context, to, size, from, packed.length);
      if (got >= 0) return Buffer.from(wasm.HEAPU8.subarray(to, to + got));
      context = wasm._createDecompressionContext();
      throw new Error("not a whole frame");
    } finally {
      wasm._free(from);
    }
  };
}

const plain = async (): Promise<Unpack> => (packed) => Buffer.from(packed.buffer, packed.byteOffset, packed.length);

const LOADERS = new Map([
  ["", plain],
  ["zstd", zstd],
  ["lz4", lz4],
]);

const AWAKE_MS = 10_000;

const loaded = new Map<string, Promise<Unpack>>();

const checked =
  (unpack: Unpack, compression: string): Unpack =>
  (packed, size) => {
    if (size > MAX_UNPACKED)
      throw new Error(`a chunk claims to unpack to ${size} bytes, past the limit of ${MAX_UNPACKED / 2 ** 20} MiB`);
    let bytes: Buffer;
    try {
      bytes = unpack(packed, size);
    } catch (cause) {
      throw new Error(`a chunk cannot be unpacked as ${compression}`, { cause });
    }
    if (bytes.length !== size) throw new Error("a chunk's lengths disagree");
    return bytes;
  };

/** The library's own function, whose `size` is only the most that it may give. It rejects if there is none. */
export async function rawUnpackerOf(compression: string): Promise<Unpack> {
  const load = LOADERS.get(compression);
  if (!load)
    throw new Error(`a chunk is compressed with ${JSON.stringify(compression.slice(0, 40))}, and not with zstd or lz4`);
  if (!loaded.has(compression)) {
    // With nothing else to wait for, Node.js would first wait for V8 to optimise all of the WebAssembly.
    const awake = setTimeout(() => {}, AWAKE_MS);
    loaded.set(
      compression,
      load().finally(() => clearTimeout(awake)),
    );
  }
  return loaded.get(compression) as Promise<Unpack>;
}

/** The function that unpacks a chunk with this `compression`. It rejects if there is none. */
export const unpackerOf = async (compression: string): Promise<Unpack> =>
  checked(await rawUnpackerOf(compression), compression);
