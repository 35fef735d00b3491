// The slow way to index a file: reading all of it.
import { Opcode } from "@mcap/core";
import { MAX_RECORD, RECORD_HEAD } from "../format/constants.js";
import type { BufferedFile } from "../read/buffered-file.js";
import { looksFinished, MAGIC, parseRecord, recordLength } from "../read/records.js";
import type { Block, FileIndex } from "./file-index.js";
import { parseMessage, recordsIn, unwrap } from "./records.js";

/** Messages outside chunks are gathered into blocks of about this many bytes. */
const STRETCH = 2 ** 20;

const NEEDED: readonly unknown[] = [Opcode.SCHEMA, Opcode.CHANNEL, Opcode.MESSAGE, Opcode.CHUNK];

/** Takes in a record that lies in the given part of the file. It adds to `block`, or else begins one. */
function take(index: FileIndex, record: Buffer, offset: number, end: number, block?: Block): Block | undefined {
  if (record[0] === Opcode.SCHEMA || record[0] === Opcode.CHANNEL) index.note(parseRecord(record));
  if (record[0] !== Opcode.MESSAGE) return block;
  const { channelId, time } = parseMessage(record);
  if (!index.channels.has(channelId)) throw new Error("a message has no channel");
  const into = block ?? { offset, length: 0, first: time, last: time, channelIds: new Set() };
  if (!block) index.blocks.push(into);
  index.messages++;
  into.length = end - into.offset;
  if (time < into.first) into.first = time;
  if (time > into.last) into.last = time;
  into.channelIds.add(channelId);
  return into;
}

/** Where the zeros begin that a power cut can leave at the end of a file. */
async function zerosAt(source: BufferedFile): Promise<number> {
  for (let end = source.size; end > 0; end -= STRETCH) {
    const start = Math.max(0, end - STRETCH);
    const last = (await source.read(start, end - start)).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

/** Fills in an empty index. */
export async function scanFile(source: BufferedFile, index: FileIndex): Promise<FileIndex> {
  const zeros = (await looksFinished(source)) ? Infinity : await zerosAt(source);
  let block: Block | undefined;
  let pastData = false;
  for (let offset = MAGIC.length, end = offset; ; offset = end) {
    const head = await source.read(offset, RECORD_HEAD);
    const [opcode] = head;
    const length = head.length < RECORD_HEAD ? Infinity : recordLength(head);
    const isChunk = opcode === Opcode.CHUNK;
    end = offset + length;
    if (opcode === Opcode.FOOTER) return index;
    // The summary is still read, for the topics that have no messages.
    pastData ||= opcode === Opcode.DATA_END;
    try {
      // Outside a chunk, no checksum tells a message's own zeros from those of the tail.
      if (!opcode || end > source.size || (!isChunk && end > zeros && end < source.size))
        throw new Error("a record's length is wrong");
      if (!NEEDED.includes(opcode)) continue;
      if (length > MAX_RECORD)
        throw new Error(`a record claims ${length} bytes, past the limit of ${MAX_RECORD / 2 ** 20} MiB`);
      if (isChunk || (block && end - block.offset > STRETCH)) block = undefined;
      for (const record of [...recordsIn(await unwrap(await source.read(offset, length)))])
        block = take(index, record, offset, end, block);
      if (isChunk) block = undefined;
    } catch (error) {
      if (pastData) return index;
      // A writer that fills in a chunk's length afterwards may leave 0 there if it is killed.
      const isCut = zeros < Infinity && (end > zeros || (isChunk && length === RECORD_HEAD));
      if (!isCut) throw index.unreadable(offset, error);
      index.cutAt = offset;
      return index;
    }
  }
}
