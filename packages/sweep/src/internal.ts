// For the other workspaces, which bundle what they use of it. Not published, and free to change.
export type { Value } from "./case.js";
export { allReachedText, type Parts, unreachedLists } from "./coverage/summary.js";
export { reasonFor } from "./errors.js";
export type * from "./options.js";
export { work } from "./queue/worker.js";
export { failedText } from "./results/failures.js";
export { objectiveOf, rankingTable } from "./results/ranking.js";
export type * from "./search/options.js";
export { searchWith } from "./search/search.js";
export { searchVerdict } from "./search/verdict.js";
export { sweepWith } from "./sweep.js";
