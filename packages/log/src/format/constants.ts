// docs/reference/log-format.md states the format. Every later release must read what this one writes.

export const VERSION = 1;

/** The MCAP header's `library`, and the name of the metadata record that follows it. */
export const LIBRARY = "sd-logic";

/** The most bytes in one MCAP record. A reader refuses a longer one before it allocates anything. */
export const MAX_RECORD: number = 64 * 2 ** 20;

/** The bytes of a record's opcode and length. */
export const RECORD_HEAD = 9;

/** The bytes of a message record before its data. */
export const MESSAGE_HEAD: number = RECORD_HEAD + 22;

/** Where the fields of an uncompressed chunk record lie. */
export const CHUNK = {
  length: 1,
  startTime: 9,
  endTime: 17,
  size: 25,
  crc: 33,
  recordsLength: 41,
  records: 49,
} as const;

/** The bytes of the footer record that its own checksum covers. */
export const FOOTER_COVERED: number = RECORD_HEAD + 16;

/** A checksum as text. */
export const hex = (crc: number): string => (crc >>> 0).toString(16).padStart(8, "0");

/** How each message ends: with the checksum of its chunk up to there, which vouches for it if the chunk is cut. */
export const sealOf = (crc: number): string => `,"crc":"${hex(crc)}"}`;

export const SEAL_LENGTH: number = sealOf(0).length;
