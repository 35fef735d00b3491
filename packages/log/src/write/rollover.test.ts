import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Op } from "sd-logic";
import { describe, expect, test, vi } from "vitest";
import { cart, modelOf, newPath, one, readAll, readIndexed, recorded, source, thing, x } from "../../test/support.js";
import { drift, versionTwo } from "../../test/version-2.js";
import { recordTo, replay, startRecording } from "../index.js";

const namesBeside = (path) => readdirSync(dirname(path)).sort();
const filesBeside = (path) => namesBeside(path).map((name) => join(dirname(path), name));

test("by time, each file takes its span and replays alone, within states and tasks", async () => {
  const path = await recorded(versionTwo(), 900, { maxMs: 6000, omit: [drift] });
  expect(namesBeside(path)).toEqual(["run.000001.mcap", "run.000002.mcap", "run.000003.mcap"]);
  for (const [i, file] of filesBeside(path).entries()) {
    expect((await readIndexed(file)).messages).toHaveLength(300);
    for (const from of [undefined, 300 * i + 10, 300 * i + 290])
      expect((await replay(versionTwo(), file, { from, onWarning: expect.unreachable })).ticks).toBe(300 * (i + 1));
  }
});

test.each([true, false])("by size, no file passes it and no tick is lost (compress: %s)", async (compress) => {
  const files = filesBeside(await recorded(cart, 2000, { maxBytes: 40_000, compress }));
  const ticks = [];
  for (const file of files) ticks.push(...(await readAll(file)).ticks.map(({ tick }) => tick));
  expect(ticks).toEqual(Array.from({ length: 2000 }, (_, tick) => tick));
  const sizes = files.map((file) => statSync(file).size);
  expect(files.length).toBeGreaterThan(2);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(40_000);
  expect(Math.min(...sizes.slice(0, -1))).toBeGreaterThan(10_000);
});

test("the newest files are kept, across runs, and no other file is touched", async () => {
  const path = newPath();
  for (const name of ["run.mcap", "run.1.mcap", "rerun.000001.mcap"]) writeFileSync(join(dirname(path), name), "mine");
  const run = (force) => cart.run({ ticks: 25, minMs: 0, record: recordTo(path, { maxMs: 100, keep: 2, force }) });
  await run(false);
  await expect(run(false)).rejects.toThrow(/^Recording_failed: .*run.000004.mcap already exists/);
  const machine = await run(true);
  expect(namesBeside(path)).toEqual([
    "rerun.000001.mcap",
    "run.000009.mcap",
    "run.000010.mcap",
    "run.1.mcap",
    "run.mcap",
  ]);
  const newest = filesBeside(path)[2];
  expect((await replay(cart, newest)).get(x)).toBe(machine.get(x));
  const record = recordTo(path, { maxMs: 100, keep: 1, force: true });
  await expect(replay(cart, newest, { record })).rejects.toThrow("the log that is being replayed");
});

const ticksBeside = (path) =>
  Promise.all(filesBeside(path).map(async (file) => (await readAll(file)).ticks.filter((it) => !it.failure).length));

test("a history that nearly fills a file makes the files larger, with one warning", async () => {
  const scan = source("scan", thing, () => Float32Array.from({ length: 100 }, Math.random));
  const model = modelOf(
    scan,
    one("old", [thing.past(60, Op)], x, () => 0),
  );
  const onWarning = vi.fn();
  const ticks = await ticksBeside(await recorded(model, 300, { maxBytes: 30_000, keep: 3, onWarning }));
  expect(Math.min(...ticks.slice(0, -1))).toBeGreaterThan(15);
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining("may pass maxBytes")]]);
});

describe("restarts", () => {
  const crashAt = (end) => modelOf(source("sense", x, (tick) => (tick < end ? tick : JSON.parse(""))));

  test.each([
    ["with no tick", 1, [50, 0, 0, 0], [50, 0]],
    ["with no tick", 2, [50, 0, 0, 0], [50, 0]],
    ["with a tick", 1, [50, 0, 3], [3]],
    ["of a few ticks", 3, [50, 4, 5, 4, 4, 3], [50, 4, 3]],
    ["after a crash just past a roll-over", 4, [4002, 9, 9, 9, 9], [2000, 2, 9, 9]],
    ["that last", 2, [1600, 1501, 1502], [1501, 1502]],
  ])("%s, keeping %i: runs of %j ticks leave %j", async (_, keep, runs, left) => {
    const path = newPath();
    const record = recordTo(path, { maxMs: 40_000, keep, force: true });
    for (const end of runs) await expect(crashAt(end).run({ minMs: 0, record })).rejects.toThrow("sense threw");
    expect(await ticksBeside(path)).toEqual(left);
  });
});

test.each([
  [{}, [30]],
  [{ maxMs: 400 }, [20, 10]],
])("a folder that is removed in mid-run comes back, with the file in hand (%j)", async (options, left) => {
  const path = newPath();
  const machine = cart.start();
  const recording = startRecording(machine, path, options);
  while (machine.ticks < 10) machine.tick();
  await vi.waitUntil(() => statSync(filesBeside(path)[0]).size > 0, 60_000);
  rmSync(dirname(path), { recursive: true });
  while (machine.ticks < 30) machine.tick();
  await recording.close();
  expect(await ticksBeside(path)).toEqual(left);
});

describe("with bestEffort", () => {
  const full = existsSync("/dev/full") ? ["/dev/full"] : [];

  test.each([...full, join(import.meta.filename, "run.mcap")])("a run outlives %s, with one warning", async (path) => {
    const onWarning = vi.fn();
    const record = recordTo(path, { force: true, bestEffort: true, onWarning });
    expect((await cart.run({ ticks: 50, minMs: 0, record })).ticks).toBe(50);
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^Recording_failed: cannot write .* goes on/)]]);
  });

  test("the program's own mistakes still fail it", async () => {
    const record = recordTo(await recorded(cart, 1), { bestEffort: true });
    await expect(cart.run({ ticks: 1, record })).rejects.toThrow("already exists");
    const unloggable = modelOf(source("sense", thing, () => () => 0));
    await expect(recorded(unloggable, 2, { bestEffort: true })).rejects.toThrow("Invalid_value");
  });
});
