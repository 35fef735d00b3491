import fc from "fast-check";
import { Rs, Rsh } from "sd-logic";
import { expect, test } from "vitest";
import { x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const filled = (options) =>
  [1, 2, 3, 4, 5].reduce((rsh, n) => rsh.addState(Rs.empty.set(x, n).set(y, -n)), Rsh.create(options));
const kept = (rsh, sd) => [0, 1, 2, 3, 4].map((ago) => rsh.findPast(ago, sd)).filter((value) => value !== undefined);

test.each([
  [{}, 1, 1],
  [{ minDefaultLength: 2 }, 2, 2],
  [{ sdLengths: { x: 3 } }, 3, 3],
  [{ sdLengths: [[x, 2]], minDefaultLength: 4 }, 2, 4],
  [{ sdLengths: new Map([[x, 4]]), defaultLength: 1 }, 4, 1],
])("%o keeps %i of x and %i of the rest", (options, ofX, ofRest) => {
  const rsh = filled(options);
  expect(kept(rsh, x)).toEqual([5, 4, 3, 2].slice(0, ofX));
  expect(kept(rsh, y)).toEqual([-5, -4, -3, -2].slice(0, ofRest));
  expect([rsh.defaultLength(), rsh.length()]).toEqual([ofRest, Math.max(ofX, ofRest)]);
});

test("each way of finding a past value", () => {
  const rsh = filled({ minDefaultLength: 3 });
  expect([rsh.find(x), rsh.findExn(x), rsh.mem(x), rsh.currState().find(x)]).toEqual([5, 5, true, 5]);
  expect([rsh.findPastExn(2, x), rsh.findPastDef(2, x, 0), rsh.findPastLastDef(1, x)]).toEqual([3, 3, 4]);
  expect([rsh.findPastDef(3, x, 0), rsh.findPastLastDef(9, x), rsh.nthState(3)]).toEqual([0, 3, undefined]);
  expect([0, 1, 3].map((ago) => rsh.addEmptyState().memPast(ago, x))).toEqual([false, true, undefined]);
  expect(() => rsh.findPastExn(3, x)).toThrow(refusal("Sd_not_found", "3 ticks back"));
});

test("use changes only the current state", () => {
  const rsh = filled({ minDefaultLength: 2 });
  const nines = Rs.empty.set(x, 9).set(y, 9);
  expect(String(rsh.use(nines, [x]))).toBe("{x: 9, y: -5}\n{x: 4, y: -4}");
  expect(String(rsh.addState(Rs.empty.set(x, 6)).useExtras(nines))).toBe("{x: 6, y: 9}\n{x: 5, y: -5}");
});

test("histories that branch from one another stay apart", () => {
  const step = fc.record({ back: fc.nat(3), value: fc.option(fc.integer(), { nil: undefined }) });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), fc.array(step, { maxLength: 40, size: "max" }), (length, steps) => {
      const made = [{ rsh: Rsh.create({ minDefaultLength: length }), values: [undefined] }];
      for (const { back, value } of steps) {
        const { rsh, values } = made.at(-1 - (back % made.length));
        const state = value === undefined ? Rs.empty : Rs.empty.set(x, value);
        made.push({ rsh: rsh.addState(state), values: [value, ...values].slice(0, length) });
      }
      for (const { rsh, values } of made) {
        expect(Array.from({ length: rsh.length() }, (_, ago) => rsh.nthState(ago).find(x))).toEqual(values);
      }
    }),
    { seed: 1 },
  );
});

test.each([{ minDefaultLength: 0 }, { defaultLength: 1.5 }, { sdLengths: { x: -1 } }, { sdLengths: 3 }, { length: 2 }])(
  "%o is refused",
  (options) => expect(() => Rsh.create(options)).toThrow(refusal("Invalid_argument")),
);
