import { readFileSync } from "node:fs";
import { clock, sd, typed } from "sd-logic";
import { afterAll, expect, test, vi } from "vitest";
import { cart, modelOf, newPath, one, push, recorded, saved, sense, x } from "../test/support.js";
import { READINGS, reading } from "../test/version-1.js";
import { drift, gain, heading, plan } from "../test/version-2.js";
import { openLog, recordTo } from "./index.js";

const log = await openLog(new URL("../test/version-2.mcap", import.meta.url));
afterAll(() => log.close());

test("it lists what users declared, and its extent", () => {
  expect(log).toMatchObject({ firstTick: 5, ticks: 600, periodMs: 20, failure: undefined });
  expect(log.dimensions).toContainEqual({ name: "power", kind: "number", unit: "W" });
  expect(log.dimensions.filter(({ name }) => name.startsWith("~") || name === "drift")).toEqual([]);
});

test("it gives any value, to many callers at once", async () => {
  expect(await Promise.all([604, 5, 300, 299].map((tick) => log.get(gain, tick)))).toEqual([0.75, 0.5, 0.75, 0.5]);
  expect([(await log.get(heading, 9)).radians, await log.get("heading", 9)]).toEqual([1, 1]);
});

test("a series has gaps where a state did not run, and one object where the run had one", async () => {
  expect(await log.series("effort", { from: 29, to: 32 })).toEqual([15, 16, undefined, undefined]);
  expect(new Set(await log.series(plan)).size).toBe(2);
  expect(await log.series(gain, { from: 603, to: 9999 })).toEqual([0.75, 0.75]);
});

test("iteration agrees with series", async () => {
  const ticks = [];
  for await (const tick of log) ticks.push(tick);
  expect(ticks.map(({ values }) => values.power)).toEqual(await log.series("power"));
  expect([ticks[0].tick, Object.keys(ticks[0].values)]).toEqual([5, log.dimensions.map(({ name }) => name)]);
});

test.each([
  [() => log.get("powr", 5), /^Sd_not_found: .* Did you mean "power"/],
  [() => log.get(drift, 5), "It was omitted"],
  [() => log.get("effort", 31), 'has no value of "effort" on tick 31'],
  [() => log.get(gain, 605), "has no tick 605. It holds ticks 5 to 604"],
  [() => log.get(gain), "Invalid_argument"],
  [() => log.series(5), "Invalid_argument"],
  [() => log.series(gain, { form: 1 }), "Invalid_argument"],
  [() => openLog(newPath()), /^Invalid_log: .* no such file/],
])("a wrong call is refused (%#)", (call, words) => expect(call()).rejects.toThrow(words));

test("the version 1 log opens, until it is closed", async () => {
  const old = await openLog(new URL("../test/version-1.mcap", import.meta.url));
  expect([old.ticks, await old.series(reading, { from: 8 })]).toStrictEqual([12, READINGS.slice(0, 7)]);
  await old.close();
  await expect(old.get(reading, 8)).rejects.toThrow("is closed");
});

test("a failed tick is not counted, but can be read", async () => {
  const fail = one("fail", [clock], sd("y", typed()), ({ clock }) => clock.tick === 3 && expect.unreachable("snap"));
  const path = newPath();
  await expect(modelOf(sense, fail).run({ minMs: 0, record: recordTo(path) })).rejects.toThrow("snap");
  const failed = await openLog(path);
  expect([failed.ticks, (await failed.series(push)).length, typeof (await failed.get(push, 3))]).toEqual([
    3,
    3,
    "number",
  ]);
  expect(failed.failure).toContain("snap");
  await failed.close();
});

test("a cut log opens with one warning", async () => {
  const [bytes, onWarning] = [readFileSync(await recorded(cart, 2000)), vi.fn()];
  const cut = await openLog(saved(bytes.subarray(0, bytes.length / 2)), { onWarning });
  expect(await cut.series(x)).toHaveLength(cut.ticks);
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(`cut short after tick ${cut.ticks - 1}`));
  await cut.close();
});
