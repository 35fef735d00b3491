import zstd from "@foxglove/wasm-zstd";
import { expect, test } from "vitest";
import { lz4Frame } from "../../test/lz4.js";
import { MAX_UNPACKED, unpackerOf } from "./unpack.js";

await zstd.isLoaded;
const RAW = Buffer.from("tick ".repeat(400));
/** As the lz4 command writes it. */
const LZ4 = Buffer.from("04224d186440a7160000005f7469636b200500ffffffffffffffba507469636b200000000005d30827", "hex");

test.each([
  ["", RAW],
  ["zstd", zstd.compress(RAW)],
  ["lz4", LZ4],
  ["lz4", lz4Frame(RAW)],
])("%j refuses what is wrong, and still unpacks what is sound", async (compression, packed) => {
  const unpack = await unpackerOf(compression);
  for (const [bytes, size, reason] of [
    [packed, MAX_UNPACKED + 1, /past the limit of 64 MiB/],
    [packed.subarray(0, -6), RAW.length, /a chunk/],
    [packed, RAW.length - 1, /a chunk/],
    [packed, RAW.length + 1, /lengths disagree/],
  ]) {
    expect(() => unpack(bytes, size)).toThrow(reason);
    expect(unpack(packed, RAW.length)).toEqual(RAW);
  }
});

test("another compression is named", async () => {
  await expect(unpackerOf("bz2")).rejects.toThrow('compressed with "bz2"');
});
