import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../test/support/project.js";
import { readTable } from "./table.js";

function read(content) {
  const path = join(folder(), "data.csv");
  writeFileSync(path, content);
  return readTable(path, ["t", "turn"]).map((row) => [row.number("t"), row.number("turn")]);
}

const PLAIN = "t,turn\n3857.25,-0.5\n3858,2e-5\n";

test.each([
  ["plain", PLAIN],
  ["a byte-order mark and CRLF", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  ["CR and no last line end", PLAIN.trim().replaceAll("\n", "\r")],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16()],
  ["semicolons and decimal commas", "sep=;\nt;turn\n3857,25;-0,5\n3858;2,00E-05\n"],
  ["quotes, thousands and brackets", '"t","turn"\n"3,857.25","(0.5)"\n"3,858.00","0.00002"\n'],
  ["thousands with points and spaces", "t;turn\n3.857,25;\u22120,5\n3\u00a0858,0;0,00002\n"],
  ["points between thousands, and no decimals on a whole number", "t;turn\n3.857,25;-0,500\n3.858;0,00002\n"],
  ["the same with commas", 't,turn\n"3,857.25",-0.500\n"3,858",0.00002\n'],
  ["a title, other columns and empty rows", 'Run 1,,\n\nnote, Turn ,T\n"a,\nb",-0.5,3857.25\n,,\n,2e-5,3858,\n\n'],
])("reads %s", (_, content) => {
  expect(read(content)).toEqual([
    [3857.25, -0.5],
    [3858, 0.00002],
  ]);
});

test.each([
  ["t,turn\n1,2\n\n3,x\n", 'data.csv, line 4: turn is "x"'],
  ["title\nt,turn\n1\n", "data.csv, line 3: turn is missing"],
  ["t,turn\n1,\n", "line 2: turn is missing"],
  ["t,turn\n1,0x10\n", 'line 2: turn is "0x10"'],
  ["t,turn\n1,1e999\n", 'line 2: turn is "1e999"'],
  ['t,turn\n"3,857",1\n', 'line 2: t is "3,857"'],
  ["t,turn\n1,5,2\n", "line 2: there are 3 cells, but the header has 2"],
  ['t,turn\n1,2\n"3,4\n5,6\n', "line 3: a quotation mark"],
  ["t,turn,t\n", "line 1: two columns are called t"],
  ["1,2\n", "data.csv has no header row with the columns t, turn"],
  ["", "data.csv has no header row"],
])("names the fault in %j", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
