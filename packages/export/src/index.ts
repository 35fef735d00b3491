export { csvLines, TooManyColumns } from "./csv.js";
export { jsonLines } from "./jsonl.js";
