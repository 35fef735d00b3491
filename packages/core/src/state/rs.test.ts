import { Rs, sd, typed } from "sd-logic";
import { expect, test } from "vitest";
import { x, y } from "../../../../test/support/nodes.js";
import { refusal } from "../../../../test/support/refusal.js";

const z = sd("z", typed());
const left = Rs.empty.set(x, 1).set(y, 2);
const right = Rs.empty.set(y, 20).set(z, 30);
const plain = (rs) => Object.fromEntries(rs.keys().map((key) => [key.name, rs.find(key)]));

test("set and remove leave the original as it was", () => {
  expect(plain(left.set(x, 5))).toEqual({ x: 5, y: 2 });
  expect(plain(left.remove(x).remove(z))).toEqual({ y: 2 });
  expect(plain(left)).toEqual({ x: 1, y: 2 });
  expect(Rs.empty.keys()).toEqual([]);
});

test("undefined is a value", () => {
  const rs = Rs.empty.set(z, undefined);
  expect([rs.mem(z), rs.findExn(z), rs.mem(x), rs.find(x)]).toEqual([true, undefined, false, undefined]);
  expect(rs.useExtras(right).find(z)).toBeUndefined();
  expect(() => rs.findExn(x)).toThrow(refusal("Sd_not_found", '"x"', { sd: "x" }));
});

test("states combine", () => {
  expect(plain(left.use(right))).toEqual({ x: 1, y: 20, z: 30 });
  expect(plain(left.use(right, [z, x]))).toEqual({ x: 1, y: 2, z: 30 });
  expect(plain(left.useExtras(right))).toEqual({ x: 1, y: 2, z: 30 });
  expect(plain(left.trimTo(new Set([y, z])))).toEqual({ y: 2 });
});

test("it prints by each dimension's show", () => {
  const angle = sd("angle", Number, { show: (degrees) => `${degrees}°` });
  expect(String(Rs.empty.set(angle, 90).set(z, { a: "b" }))).toBe('{angle: 90°, z: {"a":"b"}}');
});

test("a name in place of a dimension, or an object in place of a state, is refused", () => {
  expect(() => left.find("x")).toThrow(refusal("Invalid_argument", "sd()"));
  expect(() => left.use({ x: 1 })).toThrow(refusal("Invalid_argument", "an Rs"));
});
