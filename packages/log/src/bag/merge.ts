// Puts a bag's messages in order of time, wherever they lie, in bounded memory.
import { MAX_RECORD } from "../format/constants.js";
import type { BufferedFile } from "../read/buffered-file.js";
import type { Block, FileIndex } from "./file-index.js";
import { messagesIn, type RawMessage } from "./records.js";

/** The bytes of messages that may wait for their time. Past that, a block is read again for its later ones. */
const BUDGET = 32 * 2 ** 20;

/** About what a waiting message takes besides its data. */
const OVERHEAD = 256;

/** The channels to play of one file, by their ids, each with whatever the caller wants back. */
export interface Selection<T> {
  readonly file: FileIndex;
  readonly channels: ReadonlyMap<number, T>;
}

export interface Merged<T> extends RawMessage {
  readonly channel: T;
  /** It grows in the order in which the bag was written. */
  readonly position: number;
}

/** How far one block has been played. */
interface Cursor<T> extends Selection<T> {
  readonly block: Block;
  /** Its place in the bag, which settles ties. */
  readonly rank: number;
  /** No message that it has yet to give is earlier. */
  time: bigint;
  given: number;
  /** Its next messages, the soonest last, and whether it has more after those. */
  waiting: Merged<T>[];
  more: boolean;
}

const compare = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);

const soonestLast = <T>(a: Cursor<T>, b: Cursor<T>): number => compare(b.time, a.time) || b.rank - a.rank;

/** The most blocks that span one moment. */
function overlapOf(blocks: readonly Block[]): number {
  const ends = blocks.map(({ last }) => last).sort(compare);
  let ended = 0;
  let most = 1;
  for (const [begun, first] of blocks
    .map((block) => block.first)
    .sort(compare)
    .entries()) {
    while ((ends[ended] as bigint) < first) ended++;
    most = Math.max(most, begun + 1 - ended);
  }
  return most;
}

/** Reads a cursor's next messages: one, and as many more as fit in `room`. */
async function refill<T>(cursor: Cursor<T>, source: BufferedFile, room: number): Promise<void> {
  const { file, block, channels, rank } = cursor;
  const all = (await messagesIn(file, source, block))
    .map((message, i) => ({ message, position: rank * MAX_RECORD + i }))
    .filter(({ message }) => channels.has(message.channelId))
    .sort((a, b) => compare(a.message.time, b.message.time));
  for (let left = room, i = cursor.given; left > 0 && i < all.length; i++) {
    const { message, position } = all[i] as (typeof all)[number];
    const channel = channels.get(message.channelId) as T;
    // A copy, since decoded arrays are views of it, and the block's bytes do not last.
    cursor.waiting.push({ ...message, data: new Uint8Array(message.data), channel, position });
    left -= message.data.length + OVERHEAD;
  }
  cursor.waiting.reverse();
  cursor.more = cursor.given + cursor.waiting.length < all.length;
}

function insert<T>(cursors: Cursor<T>[], cursor: Cursor<T>): void {
  cursors.splice(cursors.findLastIndex((other) => soonestLast(other, cursor) < 0) + 1, 0, cursor);
}

/** The selected messages by their time, and those of one time in the order in which they were written. */
export async function* inOrder<T>(
  selections: readonly Selection<T>[],
  isWanted: (block: Block) => boolean,
  budget: number = BUDGET,
): AsyncGenerator<Merged<T>, void> {
  const cursors = selections
    .flatMap((selection) => selection.file.blocks.map((block) => ({ ...selection, block })))
    .filter(({ block, channels }) => isWanted(block) && [...block.channelIds].some((id) => channels.has(id)))
    .map((part, rank): Cursor<T> => ({ ...part, rank, time: part.block.first, given: 0, waiting: [], more: true }))
    .sort(soonestLast);
  const room = budget / overlapOf(cursors.map(({ block }) => block));
  let source: BufferedFile | undefined;
  try {
    for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
      const { file, waiting } = cursor;
      const message = waiting.pop();
      if (message) {
        cursor.given++;
        yield message;
      } else {
        if (source?.path !== file.path) {
          await source?.close();
          source = await file.open();
        }
        await refill(cursor, source, room);
      }
      cursor.time = waiting.at(-1)?.time ?? cursor.time;
      if (waiting.length > 0 || cursor.more) insert(cursors, cursor);
    }
  } finally {
    await source?.close();
  }
}
