// docs/reference/log-format.md states the format. Every later release must read what this one writes.

export const VERSION = 2;

/** The MCAP header's `library`, and the name of the metadata record that follows it. */
export const LIBRARY = "sd-logic";

/** The name of the metadata record that ends a log's data, and says where its ticks end. */
export const ENDING = "sd-logic.end";

export const TOPIC = "/ticks";
export const SCHEMA_NAME = "sd_logic.Tick";

/** A tick's timestamp, in nanoseconds. A plot needs time to pass, even if the model has no period. */
export const timeOf = (tick: number, periodMs: number): number => Math.round(tick * ((periodMs || 1) * 1e6));

/** The most bytes in one MCAP record. A reader refuses a longer one before it allocates anything. */
export const MAX_RECORD: number = 64 * 2 ** 20;

/** The bytes of a record's opcode and length. */
export const RECORD_HEAD = 9;

/** The bytes of a message record before its data. */
export const MESSAGE_HEAD: number = RECORD_HEAD + 22;

/** Where the fields of a chunk record lie. The name of its compression follows `nameLength`, then the records' length. */
export const CHUNK = { startTime: 9, size: 25, crc: 33, nameLength: 37, name: 41 } as const;

/** The bytes of a chunk record that are neither its records nor the name of its compression. */
export const CHUNK_HEAD: number = CHUNK.name + 8;

/** The bytes of the footer record that its own checksum covers. */
export const FOOTER_COVERED: number = RECORD_HEAD + 16;

/** A checksum as text. */
export const hex = (crc: number): string => (crc >>> 0).toString(16).padStart(8, "0");

/** How each message ends: with a checksum, which vouches for it where no chunk does. */
export const sealOf = (crc: number): string => `,"crc":"${hex(crc)}"}`;

export const SEAL_LENGTH: number = sealOf(0).length;

/** The bytes of a message index with no entries, and of each entry. */
export const INDEX_HEAD: number = RECORD_HEAD + 6;
export const INDEX_ENTRY = 16;
