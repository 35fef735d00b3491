// What the types of a source file say about its nodes, models and dimensions. No file is ever run.
// Results hold syntax and types of the project as it is, so ask again after an edit.
export { type Config, configFor } from "./analysis/config.js";
export { type DimensionInfo, dimensionAt, dimensionsIn } from "./analysis/dimensions.js";
export { chooseModel, demandNodes, type Exports, exportsOf, type ModelInfo } from "./analysis/exports.js";
export { findingsOf, type ListFinding } from "./analysis/findings.js";
export { InputError } from "./analysis/input-error.js";
export { type ListEntry, listsIn, type NodeList } from "./analysis/lists.js";
export { type NodeInfo, nodeAt } from "./analysis/nodes.js";
export { openFile } from "./analysis/open.js";
export { type Origin, originOf, type Place, placeOf } from "./analysis/origin.js";
export { createProject, ownFiles } from "./analysis/project.js";
export { typeText } from "./analysis/types.js";
export type { EstimateInfo, NodeWiring, ReadInfo } from "./analysis/wiring.js";
