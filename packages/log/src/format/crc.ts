import * as zlib from "node:zlib";
import { crc32Final, crc32Update } from "@foxglove/crc";

type Crc32 = (bytes: Uint8Array, before?: number) => number;

/** For Node.js before 20.15, whose zlib has none. `crc32Final` is its own inverse. */
export const portableCrc32: Crc32 = (bytes, before = 0) => crc32Final(crc32Update(crc32Final(before), bytes));

const fastest = (zlib as { crc32?: Crc32 }).crc32 ?? portableCrc32;

/** The CRC-32 of `bytes`, following on from bytes whose CRC-32 was `before`. */
export const crc32: Crc32 = (bytes, before = 0) =>
  // Given no bytes, zlib may forget `before`.
  bytes.length === 0 ? before : fastest(bytes, before);
