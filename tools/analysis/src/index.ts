// What the types of a source file say about its nodes, models and dimensions. No file is ever run.
// Results hold syntax and types of the project as it is, so ask again after an edit.

export { type DimensionInfo, dimensionAt, dimensionsIn } from "./declarations/dimensions.js";
export { chooseModel, demandNodes, type Exports, exportsOf, type ModelInfo } from "./declarations/exports.js";
export { type ListEntry, listsIn, type NodeList } from "./declarations/lists.js";
export { type NodeInfo, nodeAt } from "./declarations/nodes.js";
export { type Origin, originOf, type Place, placeOf } from "./declarations/origin.js";
export { typeText } from "./declarations/types.js";
export type { EstimateInfo, NodeWiring, ReadInfo } from "./declarations/wiring.js";
export { findingsOf } from "./problems/list-findings.js";
export { InputError } from "./project/input-error.js";
export { openFile } from "./project/open-files.js";
export { createProject, ownFiles } from "./project/project.js";
export { type Config, configFor } from "./project/tsconfig.js";
