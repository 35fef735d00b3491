import { readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cart, newPath, readAll, readIndexed, recorded, x } from "../../test/support.js";
import { drift, versionTwo } from "../../test/version-2.js";
import { recordTo, replay } from "../index.js";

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
