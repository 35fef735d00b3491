// The wiring problems of source files and their repairs, for `sd-logic check` and the language server.

export { addReadable, dependentsOf, looseRoot, projectFiles, usageOf } from "../analysis/sources.js";
export { problemsIn } from "../diagnose/diagnose.js";
export { type DimensionFacts, describeDimension, type Flow } from "../diagnose/facts.js";
export { dimensionUnder } from "../diagnose/mention.js";
export { distinct, type Problem, type Site } from "../diagnose/problem.js";
export { openTargets } from "../diagnose/targets.js";
export { warningsIn } from "../warn/warnings.js";
export { applyEdits, type Edit } from "./edit.js";
export type { Repair } from "./repair.js";
export { automaticRepairs, repairsOf } from "./repairs.js";
