// Puts a bag's messages in order of time, wherever they lie, in bounded memory.
import { Opcode } from "@mcap/core";
import { BufferedFile } from "../read/buffered-file.js";
import type { Block, FileIndex } from "./file-index.js";
import { parseMessage, type RawMessage, recordsIn, unwrap } from "./records.js";

/** The bytes of messages that may wait for their time. Past that, a block is read again for its later ones. */
const BUDGET = 32 * 2 ** 20;

/** About what a waiting message takes besides its data. */
const OVERHEAD = 256;

/** The channels to play of one file, by their ids, each with whatever the caller wants back. */
export interface Selection<T> {
  readonly file: FileIndex;
  readonly channels: ReadonlyMap<number, T>;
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
  waiting: RawMessage[];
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
  const { block, channels } = cursor;
  const all: RawMessage[] = [];
  for (const record of recordsIn(await unwrap(await source.read(block.offset, block.length)))) {
    if (record[0] !== Opcode.MESSAGE) continue;
    const message = parseMessage(record);
    if (message.time < block.first || message.time > block.last || !block.channelIds.has(message.channelId))
      throw new Error("a message disagrees with the index");
    if (channels.has(message.channelId)) all.push(message);
  }
  all.sort((a, b) => compare(a.time, b.time));
  for (let left = room, i = cursor.given; left > 0 && i < all.length; i++) {
    const message = all[i] as RawMessage;
    // A copy, since decoded arrays are views of it, and the block's bytes do not last.
    cursor.waiting.push({ ...message, data: new Uint8Array(message.data) });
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
  budget: number = BUDGET,
): AsyncGenerator<RawMessage & { readonly channel: T }, void> {
  const cursors = selections
    .flatMap((selection) => selection.file.blocks.map((block) => ({ ...selection, block })))
    .filter(({ block, channels }) => [...block.channelIds].some((id) => channels.has(id)))
    .map((part, rank): Cursor<T> => ({ ...part, rank, time: part.block.first, given: 0, waiting: [], more: true }))
    .sort(soonestLast);
  const room = budget / overlapOf(cursors.map(({ block }) => block));
  let source: BufferedFile | undefined;
  try {
    for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
      const { file, block, channels, waiting } = cursor;
      const message = waiting.pop();
      if (message) {
        cursor.given++;
        yield { ...message, channel: channels.get(message.channelId) as T };
      } else {
        if (source?.path !== file.path) {
          await source?.close();
          source = await BufferedFile.open(file.path);
        }
        await refill(cursor, source, room).catch((error) => Promise.reject(file.unreadable(block.offset, error)));
      }
      cursor.time = waiting.at(-1)?.time ?? cursor.time;
      if (waiting.length > 0 || cursor.more) insert(cursors, cursor);
    }
  } finally {
    await source?.close();
  }
}
