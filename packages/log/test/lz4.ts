/**
 * An LZ4 frame of one stored block: the magic number, a descriptor (independent blocks of up to 4 MiB) with its
 * checksum, the block, and the end mark. No library here writes LZ4.
 */
export function lz4Frame(bytes) {
  const head = Buffer.from([0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73, 0, 0, 0, 0]);
  head.writeUInt32LE(2 ** 31 + bytes.length, 7);
  return Buffer.concat([head, bytes, Buffer.alloc(4)]);
}
