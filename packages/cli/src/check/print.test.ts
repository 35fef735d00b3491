import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { framed, piped } from "./print.js";

const at = (line, column, endColumn) => ({ file: "robot.ts", line, column, endLine: line, endColumn });
const report = (place, more) => ({
  code: "Code",
  message: "Code: wrong.",
  related: [],
  repairs: [],
  ...place,
  ...more,
});
const PLAIN = { colour: false, columns: 40 };

test("a frame marks the guilty text among its neighbours", () => {
  const details = {
    related: [{ ...at(7, 1, 2), message: "b is here" }],
    repairs: [{ title: "Move b", automatic: true }],
  };
  expect(
    framed(report(at(2, 11, 15), details), "model([\r\n\t/* 光é */ lamp,\r\n\tb,\r\n]);", PLAIN),
  ).toBe(`robot.ts:2:11 Code: wrong.

  1 | model([
  2 |   /* 光é */ lamp,
    |             ~~~~
  3 |   b,

  robot.ts:7:1 b is here
  --fix: Move b
`);
});

test("a long line is cut around the guilty text", () => {
  const [, , code, marks] = framed(
    report(at(1, 301, 305)),
    `${"a, ".repeat(100)}lamp${", a".repeat(100)}`,
    PLAIN,
  ).split("\n");
  expect(code.length).toBeLessThanOrEqual(40);
  expect(marks.indexOf("~~~~")).toBe(code.indexOf("lamp"));
});

test("colour is only added", () => {
  const coloured = framed(report(at(1, 1, 2)), "a", { ...PLAIN, colour: true });
  expect(coloured).toContain("\x1b[31mCode\x1b[39m");
  expect(stripVTControlCharacters(coloured)).toBe(framed(report(at(1, 1, 2)), "a", PLAIN));
});

test("a name cannot break a line or drive the terminal", () => {
  const message = "Code: a\nb\x1b[2J";
  expect(piped(report(at(1, 2, 3), { message }))).toBe("robot.ts(1,2): error Code: a\\nb\\u001b[2J\n");
  expect(framed(report(at(1, 1, 2), { message }), "\x1b", PLAIN)).not.toContain("\x1b");
});
