import { describe, expect, test } from "vitest";
import { counting, EPOCH, LAYOUTS, played, taken, valuesOf, written } from "../../test/bag.js";

const DAY = 86_400_000;
const on = (...times) => times.map((time, i) => ["/a", time, i]);
const msOf = (pairs) => pairs.map(([ms]) => ms);

describe.each([
  ["one chunk", { chunkSize: 1e6 }],
  ["a chunk for each message", { chunkSize: 1 }],
  ["no chunks", LAYOUTS.unchunked],
])("with %s", (_, layout) => {
  test.each([
    ["stamped 0", on(0n, 0, 20), [0, 0, 20]],
    ["stamped 0", [["/tf_static", 0n, 0], ...on(0, 20)], [0, 20]],
    ["a jump of its clock", on(5n * 10n ** 9n, 0, 20), [0, 10, 30]],
    ["nor in 1 more such gap. That is taken for a jump", on(0, 20, DAY, DAY + 20, 31 * DAY), [0, 20, 30, 50, 60]],
    ["played as silence", on(0, 600_010), [0, 600_010]],
    ["was written after the one at 1700000001.2", on(0, 600, 1100, 50, 650), [0, 50, 600, 650, 1100]],
    ["may have been set back", on(5000, 5010, 0, 10), [0, 10, 5000, 5010]],
  ])("a clock's fault is told once, and played through: %s", async (warning, messages, times) => {
    const { got, warnings } = await played(await written(messages, layout));
    expect([msOf(got), warnings]).toEqual([times, [expect.stringContaining(warning)]]);
  });

  test("simulated time may begin at 0, and a topic may be written after another", async () => {
    const path = await written([...on(0n, 2n * 10n ** 9n), ["/b", 10n ** 7n, 2]], layout);
    expect(msOf(await taken(path, ["/a", "/b"]))).toEqual([0, 10, 2000]);
  });

  test.each([
    [{ from: 20, to: 40 }, [0, 10, 20], [2, 3, 4]],
    [{ from: 15, to: 39 }, [10, 20], [2, 3]],
    [{ from: EPOCH + 40_000_000n, to: 50 }, [0, 10], [4, 5]],
    [{ from: 0n, to: EPOCH }, [0], [0]],
    [{ to: EPOCH + 10n ** 12n, from: 50 }, [0], [5]],
    [{ from: 60 }, [0, 10], [6, 7]],
  ])("from and to choose a stretch, with no word of a jump outside it (%#)", async (range, times, values) => {
    const path = await written([...counting(6), ["/a", DAY, 6], ["/a", DAY + 10, 7]], layout);
    const got = await taken(path, ["/a"], range);
    expect([msOf(got), valuesOf(got)]).toEqual([times, values]);
  });
});

test.each([
  [{ from: 21 }, /nothing of .* It lasts 20 ms, and its log times run from 1700000000123456789n to/],
  [{ from: 10, to: 5 }, /nothing of/],
  [{ to: 5n }, /nothing of/],
  [{ from: -1 }, /from must be milliseconds/],
  [{ to: "5" }, /to must be milliseconds/],
])("a stretch that is not in the bag is refused (%#)", async (range, message) => {
  await expect(taken(await written(counting(3)), ["/a"], range)).rejects.toThrow(message);
});
