import { expect, test } from "vitest";
import { Recent } from "./recent.js";

test.each([
  [1, 10_000],
  [10_000, 2400],
  [25_000_000, 1],
])("of frames of %i characters it keeps the newest %i", (size, kept) => {
  const [first, second] = [new Recent(), new Recent()];
  for (let frame = 0; frame < 12_000; frame++) first.add(frame, size);
  first.moveTo(second);
  second.add(12_000, size);
  expect([first.frames.length, second.frames.length, second.frames.at(-1)]).toEqual([0, kept, 12_000]);
});
