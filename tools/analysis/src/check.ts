// The wiring problems of source files and their repairs, for `sd-logic check` and the language server.

export { isModelList } from "./declarations/lists.js";
export { dimensionOfToken, tokenAt } from "./hover/dimension-at-cursor.js";
export { type DimensionFacts, describeDimension, type Flow } from "./hover/dimension-facts.js";
export { describeNodeAt, type NodeFacts } from "./hover/node-facts.js";
export { problemsIn, problemsMendedIn } from "./problems/file-problems.js";
export { openTargets } from "./problems/files-to-check.js";
export { distinct, distinctProblems, type Problem, type Site, siteOf } from "./problems/problem.js";
export { addReadable, dependentsOf, looseRoot, projectFiles, usageOf } from "./project/source-files.js";
export { applyEdits, type Edit } from "./repairs/edit.js";
export type { Repair } from "./repairs/repair.js";
export { automaticRepairs, repairsOf } from "./repairs/repairs.js";
export { warningsIn } from "./warnings/warnings.js";
