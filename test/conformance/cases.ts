// cases.jsonl holds generated models with their right outcomes, which README.md explains.
import { readFileSync } from "node:fs";

export const cases = readFileSync(new URL("cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
