// Logs that other programs have been at.
import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { rewritten } from "../../test/rewrite.js";
import { readAll } from "../../test/support.js";
import versionOne from "../../test/version-1.js";
import { versionTwo } from "../../test/version-2.js";
import { replay } from "../index.js";

const fixture = (version) => fileURLToPath(new URL(`../../test/version-${version}.mcap`, import.meta.url));
const NO_INDEX = { useChunkIndex: false, useMessageIndex: false, useMetadataIndex: false, useStatistics: false };

describe.each([
  [1, versionOne, 12, 15],
  [2, versionTwo(), 590, 605],
])("version %i", (version, model, from, end) => {
  test.each([
    { compression: "zstd" },
    { compression: "lz4", metadata: "last" },
    { chunkSize: 1 },
    { useChunks: false, notes: true },
    { ...NO_INDEX, notes: true, metadata: "last", compression: "zstd" },
    { shift: 10n ** 18n },
  ])("replays, whole and in part, after %o", async (options) => {
    const path = await rewritten(fixture(version), options);
    const [copy, original] = [await readAll(path), await readAll(fixture(version))];
    expect([copy.error, copy.warnings, copy.header, copy.ticks]).toEqual([
      undefined,
      [],
      original.header,
      original.ticks,
    ]);
    expect((await replay(model, path, { from, onWarning: expect.unreachable })).ticks).toBe(end);
  });

  test("says which ticks were filtered out", async () => {
    const middle = await rewritten(fixture(version), { keeps: (tick) => tick < 8 || tick > 10 });
    await expect(replay(model, middle)).rejects.toThrow(/^Invalid_log: .* lacks ticks 8 to 10, .* filtered out/);
    expect((await replay(model, middle, { to: 7 })).ticks).toBe(8);
    const start = await rewritten(fixture(version), { keeps: (tick) => tick > 10 });
    await expect(replay(model, start)).rejects.toThrow(/lacks ticks \d to 10, .* filtered out/);
  });

  test("says that its description was dropped", async () => {
    const path = await rewritten(fixture(version), { metadata: "none" });
    await expect(replay(model, path)).rejects.toThrow("must keep its metadata records");
  });
});

test("a log whose last ticks were filtered out says so, and plays the rest", async () => {
  const [path, onWarning] = [await rewritten(fixture(2), { keeps: (tick) => tick < 100 }), vi.fn()];
  expect((await replay(versionTwo(), path, { onWarning })).ticks).toBe(100);
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/lacks ticks 100 to 604, .* filtered out/));
});

test("what follows a gap plays from its next keyframe", async () => {
  const path = await rewritten(fixture(2), { keeps: (tick) => tick > 200 });
  expect((await replay(versionTwo(), path, { from: 300, onWarning: expect.unreachable })).ticks).toBe(605);
});
