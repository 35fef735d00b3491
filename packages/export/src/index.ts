export { csvLines } from "./csv.js";
export { Unfit } from "./flatten.js";
export { jsonLines } from "./jsonl.js";
export { withMembers } from "./tick-source.js";
