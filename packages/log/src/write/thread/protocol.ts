// What a write buffer and its thread agree on. The write buffer holds MCAP records, which the thread lays out in files.

/** The 32-bit cells that the two threads share. */
export const CELL = {
  /** 1 while either thread uses the buffer. */
  lock: 0,
  /** The bytes in the buffer. The thread sets it to 0 as it takes them. */
  length: 1,
  /** Raised to wake the thread early. */
  wakeUps: 2,
  /** Set once nothing more will come. */
  closing: 3,
  /** One of `STATE`. */
  state: 4,
} as const;

export const STATE = { writing: 0, done: 1, failed: 2 } as const;

/** The opcode of a record that ends the file and begins another. It holds a `NextFile` as JSON. */
export const NEXT_FILE = 0x80;

export interface NextFile {
  readonly path: string;
  /** The files to delete, once the one in hand is safe. */
  readonly remove: readonly string[];
}

/**
 * The most that a record adds to a file beyond its own length: a chunk of its own, and its indexes. The write buffer counts
 * that much, and the thread tells what it saved on it, as the file's number times `PER_FILE`, plus the bytes.
 */
export const OVERHEAD = 256;
export const PER_FILE: bigint = 2n ** 40n;
