import { expect, test } from "vitest";
import { asGlob } from "./logs.js";

test("a backslash in a pattern is a separator on Windows, and an escape elsewhere", () => {
  expect(asGlob("C:\\logs\\*.mcap", "\\")).toBe("C:/logs/*.mcap");
  expect(asGlob("logs/\\[old\\]/*.mcap", "/")).toBe("logs/\\[old\\]/*.mcap");
});
