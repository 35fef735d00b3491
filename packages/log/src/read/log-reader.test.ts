import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { McapWriter, Opcode, TempBuffer } from "@mcap/core";
import { beforeAll, expect, test } from "vitest";
import { cart, modelOf, newPath, readAll, readIndexed, recorded, saved, source, thing } from "../../test/support.js";
import { CHUNK } from "../format/constants.js";
import { crc32, portableCrc32 } from "../format/crc.js";
import { recover } from "../recover.js";
import { openLog } from "./log-reader.js";

const VALUES = [{ a: 1 }, { a: NaN }, { a: 2, b: 3 }, { b: 4 }, { b: 5 }, { c: "é" }];
let bytes: Buffer;
let whole: Awaited<ReturnType<typeof readAll>>;
/** Where the header ends, and where each tick's message does. */
let headerEnd: number;
let tickEnds: number[];

beforeAll(async () => {
  const path = await recorded(modelOf(source("play", thing, (tick) => VALUES[tick])), VALUES.length, {
    compress: false,
  });
  bytes = readFileSync(path);
  whole = await readAll(path);
  const { reader, messages } = await readIndexed(path);
  headerEnd = Number(reader.chunkIndexes[0].chunkStartOffset);
  tickEnds = messages.map(({ data }) => bytes.indexOf(data) + data.length);
  expect(whole.ticks.map(({ values }) => values[0])).toEqual(VALUES);
  expect(whole.warnings).toEqual([]);
});

const ticksBefore = (offset) => whole.ticks.slice(0, tickEnds.filter((end) => end <= offset).length);

function flipped(from, offset, mask) {
  const copy = Buffer.from(from);
  copy[offset] ^= mask;
  return copy;
}

test("cut at any offset, a log gives every whole tick and one warning", async () => {
  const path = newPath();
  for (let length = 0; length < bytes.length; length++) {
    const { ticks, warnings, error } = await readAll(saved(bytes.subarray(0, length), path));
    if (length < headerEnd) expect(error.message).toMatch(/^Invalid_log: .* holds no ticks/);
    else
      expect({ length, ticks, warnings, error }).toEqual({
        length,
        ticks: ticksBefore(length),
        warnings: [expect.stringContaining("is cut short")],
      });
  }
});

test("a flip of any byte is reported, and no wrong value is given", async () => {
  const path = newPath();
  for (let offset = 0; offset < bytes.length; offset++) {
    const { ticks, error } = await readAll(saved(flipped(bytes, offset, [1, 0x10, 0xff][offset % 3]), path));
    expect({ offset, code: error?.code, ticks }).toEqual({
      offset,
      code: "Invalid_log",
      ticks: whole.ticks.slice(0, ticks.length),
    });
    expect(ticks.length).toBeGreaterThanOrEqual(ticksBefore(offset).length);
  }
});

test("a flip in a chunk that is also cut gives no wrong value", async () => {
  const [path, cut] = [newPath(), bytes.subarray(0, tickEnds[4] - 3)];
  for (let offset = tickEnds[1]; offset < cut.length; offset++) {
    const { ticks, warnings, error } = await readAll(saved(flipped(cut, offset, 1), path));
    expect(ticks).toEqual(whole.ticks.slice(0, ticks.length));
    expect(error?.code ?? warnings[0]).toMatch(/Invalid_log|cut short/);
  }
});

test("a tail of zeros is a cut, wherever it begins", async () => {
  const path = newPath();
  for (let length = headerEnd; length <= bytes.length; length += 7) {
    const cut = await readAll(saved(bytes.subarray(0, length), path));
    expect(await readAll(saved(Buffer.concat([bytes.subarray(0, length), Buffer.alloc(5000)]), path))).toEqual(cut);
  }
  expect(await readAll(saved(Buffer.concat([bytes, Buffer.alloc(2 ** 20)])))).toEqual(whole);
});

test("a chunk that claims to unpack past the limit is refused", async () => {
  const path = await recorded(cart, 20);
  const [copy, { reader }] = [readFileSync(path), await readIndexed(path)];
  const { chunkStartOffset } = reader.chunkIndexes.find(({ compression }) => compression === "zstd");
  copy.writeBigUInt64LE(2n ** 40n, Number(chunkStartOffset) + CHUNK.size);
  expect((await readAll(saved(copy))).error.message).toMatch(/^Invalid_log: .*past the limit of 64 MiB/);
});

test("bytes after the end are damage", async () => {
  expect((await readAll(saved(Buffer.concat([bytes, bytes])))).error.message).toContain("is damaged");
});

test("recovery indexes all that is sound", async () => {
  const cuts = [headerEnd, tickEnds[0], tickEnds[3] + 9, tickEnds[5] + 1, bytes.length - 1];
  const cases = [
    ...cuts.map((length) => [bytes.subarray(0, length), ticksBefore(length)]),
    [flipped(bytes, tickEnds[3] - 25, 1), whole.ticks.slice(0, 3)],
    [Buffer.concat([bytes.subarray(0, tickEnds[2]), Buffer.alloc(4096)]), whole.ticks.slice(0, 3)],
  ];
  for (const [content, ticks] of cases) {
    const [log, out] = [await openLog(saved(content)), newPath()];
    expect(await recover(log, out)).toBe(ticks.length);
    await log.close();
    expect(await readAll(out)).toEqual({ ...whole, ticks });
    expect((await readIndexed(out)).messages).toHaveLength(ticks.length);
  }
});

test("what is not a log of this version is refused with the reason", async () => {
  const foreign = new TempBuffer();
  const writer = new McapWriter({ writable: foreign });
  await writer.start({ profile: "ros2", library: "rosbag2" });
  await writer.end();
  const newer = Buffer.from(bytes.toString("latin1").replace("version\x01\0\0\x002", "version\x01\0\0\x003"), "latin1");
  const huge = Buffer.concat([bytes.subarray(0, headerEnd), Buffer.from([Opcode.CHUNK, 0, 0, 0, 0, 1, 0, 0, 0, 1])]);
  const refusals = [
    [saved(foreign.get()), 'written by "rosbag2", not an sd-logic log'],
    [saved(newer), "has format version 3, and this sd-logic reads up to 2"],
    [saved(huge), "a record claims 4294967305 bytes, past the limit of 64 MiB"],
    [saved("t,x\n1,2\n"), "is not an MCAP file"],
    [saved(""), "is empty"],
    [newPath(), "no such file"],
    [dirname(newPath()), "it is a folder"],
  ];
  for (const [path, words] of refusals)
    expect((await readAll(path)).error).toMatchObject({ code: "Invalid_log", message: expect.stringContaining(words) });
});

test.each([crc32, portableCrc32])("the checksum is CRC-32, in parts too (%#)", (sum) => {
  expect(sum(Buffer.from("6789"), sum(new Uint8Array(), sum(Buffer.from("12345"))))).toBe(0xcbf43926);
});
