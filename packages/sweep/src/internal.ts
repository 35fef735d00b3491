// For the other workspaces, which bundle what they use of it. Not published, and free to change.
export type { Value } from "./batch.js";
export { reasonFor } from "./errors.js";
export type * from "./options.js";
export { work } from "./queue/worker.js";
export { objectiveOf } from "./results/ranking.js";
export { sweepWith } from "./sweep.js";
