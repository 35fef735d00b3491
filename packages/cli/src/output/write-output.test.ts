import {
  chmodSync,
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { folder } from "../../../../test/support/project.js";
import { writeOutput } from "./write-output.js";

let dir = "";
let out = "";
const fresh = (path) => writeFile(path, "new");
const text = () => readFileSync(out, "utf8");

beforeEach(() => {
  dir = folder();
  out = join(dir, "out.txt");
  writeFileSync(out, "old");
});

test("a failure leaves the earlier output, and nothing else", async () => {
  const failing = (path) => fresh(path).then(() => Promise.reject(new Error("half done")));
  await expect(writeOutput(out, [], failing)).rejects.toThrow("half done");
  expect([text(), readdirSync(dir)]).toEqual(["old", ["out.txt"]]);
});

test("an input, under any name, and a folder are refused", async () => {
  symlinkSync(out, join(dir, "link"));
  await expect(writeOutput(join(dir, "link"), [out], fresh)).rejects.toThrow("is an input");
  await expect(writeOutput(dir, [], fresh)).rejects.toThrow("is a folder");
  await expect(writeOutput(join(out, "below"), [], fresh)).rejects.toThrow("cannot write");
  expect(text()).toBe("old");
});

test("a link is followed, and the file keeps its mode", async () => {
  symlinkSync(out, join(dir, "link"));
  chmodSync(out, 0o600);
  await writeOutput(join(dir, "link"), [], fresh);
  expect([text(), statSync(out).mode & 0o777]).toEqual(["new", 0o600]);
});

test.runIf(process.platform === "linux")("a file that the caller holds open is not replaced", async () => {
  const held = openSync(out, "r+");
  await writeOutput(`/dev/fd/${held}`, [], fresh);
  expect([text(), statSync(out).ino]).toEqual(["new", fstatSync(held).ino]);
  closeSync(held);
});
