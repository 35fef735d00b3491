import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { commandLine } from "./shell.js";

const WORDS = [
  "--set",
  "kp=1,2",
  "my logs/a.mcap",
  "it's",
  "$HOME`x`",
  "fleet[r7]/pose@3",
  "a\nb\u202e",
  "",
  "C:\\a b\\",
];

test.skipIf(process.platform === "win32")("bash reads back each word", () => {
  const printed = execFileSync("bash", ["-c", commandLine(["printf", "%s\\0", ...WORDS], "linux")], {
    encoding: "utf8",
  });
  expect(printed.split("\0").slice(0, -1)).toEqual(WORDS);
});

test.each([
  ["logs\\run.mcap", "logs\\run.mcap"],
  ["--min-ms", "--min-ms"],
  ["kp=1,2", '"kp=1,2"'],
  ["it's here", `"it's here"`],
  ["C:\\a b\\", '"C:\\a b\\\\"'],
  ["$x's", "'$x''s'"],
])("on Windows, %s is written as %s", (word, written) => {
  expect(commandLine([word], "win32")).toBe(written);
});
