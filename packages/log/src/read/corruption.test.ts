import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rewritten } from "../../test/rewrite.js";
import { cart, newPath, readAll, recorded, saved } from "../../test/support.js";

const fixture = (version) => fileURLToPath(new URL(`../../test/version-${version}.mcap`, import.meta.url));

const HARMS = {
  cut: (bytes, at) => bytes.subarray(0, at),
  zeroTail: (bytes, at) => bytes.fill(0, at),
  zeros: (bytes, at, size) => bytes.fill(0, at, Math.min(at + size, bytes.length)),
  flip: (bytes, at, size) => bytes.fill(bytes[at] ^ size, at, Math.min(at + 1, bytes.length)),
};

const harm = fc.record({
  kind: fc.constantFrom("cut", "zeroTail", "zeros", "flip", "flip"),
  share: fc.noBias(fc.nat(1e6 - 1)).map((at) => at / 1e6),
  size: fc.integer({ min: 1, max: 255 }),
});

test.each([
  ["version 1", () => fixture(1)],
  ["version 2", () => rewritten(fixture(2), { compression: "zstd", keeps: (tick) => tick < 60 })],
  ["version 2 as recorded", () => recorded(cart, 150)],
  ["version 2, not compressed", () => recorded(cart, 60, { compress: false })],
  ["version 2, in no chunks", async () => rewritten(await recorded(cart, 30), { useChunks: false })],
])("a harmed log of %s gives a true prefix or a refusal, from its start or from any tick", async (_, make) => {
  const [original, path] = [await make(), newPath()];
  const [bytes, whole] = [readFileSync(original), await readAll(original)];
  const lengths = new Set();
  const property = fc.asyncProperty(
    fc.array(harm, { minLength: 1, maxLength: 3 }),
    fc.nat(whole.ticks.length - 1),
    async (harms, skip) => {
      let copy = Buffer.from(bytes);
      for (const { kind, share, size } of harms) copy = HARMS[kind](copy, Math.floor(share * copy.length), size);
      saved(copy, path);
      for (const skipped of [0, skip]) {
        const {
          header = whole.header,
          ticks,
          warnings,
          error,
        } = await readAll(path, { from: whole.ticks[skipped].tick });
        expect([header, ticks]).toEqual([whole.header, whole.ticks.slice(skipped, skipped + ticks.length)]);
        if (error) expect(error.code).toBe("Invalid_log");
        else if (skipped + ticks.length < whole.ticks.length) expect(warnings).not.toEqual([]);
        lengths.add(ticks.length);
      }
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 200 });
  expect(lengths.size).toBeGreaterThan(5);
});
