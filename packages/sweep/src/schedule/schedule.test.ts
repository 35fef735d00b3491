import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folder } from "../../../../test/support/project.js";
import { dispatch } from "./dispatch.js";
import { Journal } from "./journal.js";
import { ReorderBuffer } from "./reorder-buffer.js";
import { TimeLeft } from "./time-left.js";

const indexes = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

const dispatchTo = (buffer, slots, run, signal) =>
  dispatch({
    buffer,
    signal,
    runner: { slots, run },
    batchOf: ([from, to]) => ({ cases: indexes(from, to) }),
    onPart: (from, { outcomes }) => buffer.add(from, outcomes),
  });

test("each case is passed on once and in order, whichever parts come back whenever", async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 300 }),
    fc.infiniteStream(fc.nat(1000)),
    async (total, dice) => {
      const roll = (sides) => dice.next().value % sides;
      const heard = [];
      const buffer = new ReorderBuffer(total, (from, outcomes) =>
        heard.push(...outcomes.map(([index], i) => [from + i, index])),
      );
      const resumed = roll(total);
      buffer.add(resumed, [[resumed]]);
      await dispatchTo(buffer, 1 + roll(5), async ({ cases }) => {
        for (let wait = roll(4); wait > 0; wait--) await new Promise(setImmediate);
        const offset = roll(2) * roll(cases.length);
        return {
          offset,
          outcomes: cases.slice(offset, offset + 1 + roll(cases.length)).map((index) => [index]),
          ms: roll(50),
        };
      });
      expect(heard).toEqual(indexes(0, total).map((index) => [index, index]));
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("the others get only so far ahead of a case that never ends", async () => {
  const buffer = new ReorderBuffer(1_000_000, expect.unreachable);
  const stop = new AbortController();
  let idle = setImmediate(() => {});
  const run = async ({ cases }) => {
    clearImmediate(idle);
    idle = setImmediate(() => stop.abort());
    return cases[0] === 0 ? new Promise(() => {}) : { offset: 0, outcomes: cases.map(() => [1]), ms: 1 };
  };
  await dispatchTo(buffer, 4, run, stop.signal);
  expect(buffer.finished).toBeGreaterThan(10_000);
  expect(buffer.finished).toBeLessThan(110_000);
});

test("a journal that is cut anywhere gives its whole parts, and can be added to", async () => {
  const path = join(folder(), "journal");
  const parts = [
    [0, [[1, "2,3"]]],
    [5, [[null, "", { code: "Node_failed", message: "é\u2028\r\n" }]]],
  ];
  async function append(...more) {
    const journal = new Journal(path, { code: "a", cases: "b" });
    const found = [];
    await journal.read((part) => found.push(part));
    journal.open();
    for (const part of more) journal.add(part);
    journal.close();
    return found;
  }
  await append(...parts);
  const whole = readFileSync(path);
  for (let size = 0; size <= whole.length; size++) {
    writeFileSync(path, whole.subarray(0, size));
    const kept = parts.slice(0, Math.max(0, whole.subarray(0, size).filter((byte) => byte === 10).length - 1));
    expect(await append([9, []])).toEqual(kept);
    expect(await append()).toEqual([...kept, [9, []]]);
  }
});

test("the time left follows the recent pace", () => {
  const timeLeft = new TimeLeft(10_000);
  expect(timeLeft.msLeft(0, 0)).toBeUndefined();
  expect(timeLeft.msLeft(1000, 10_000)).toBe(90_000);
  const slowed = indexes(1, 101).map((second) => timeLeft.msLeft(1000 + second, 10_000 + 1000 * second));
  expect(slowed.at(-1)).toBe(8900 * 1000);
});
