// For the other workspaces, which bundle what they use of it. Not published, and free to change.

export { labelOf } from "./behaviour/exits.js";
export { judge } from "./dimension/checks.js";
export { primitiveOf } from "./dimension/kind.js";
export { hasRecipe, type Read, readsOf, recipeOf, requirement } from "./dimension/requirement.js";
export { declarationOf, declare, isSd } from "./dimension/sd.js";
export { ABSENT } from "./dimension/source.js";
export {
  demand,
  demandFunction,
  demandName,
  demandOptions,
  demandWhole,
  describe,
  isObject,
  MAX_DEPTH,
} from "./errors/arguments.js";
export * as messages from "./errors/messages.js";
export { reasonOf } from "./errors/reason.js";
export type { Located, Or, Refuse } from "./errors/refuse.js";
export { dieOf, onProcessEnd, STOP_SIGNALS } from "./host/process-end.js";
export type { Signal } from "./host/wait.js";
export { type Key, type Roster, rowOf } from "./instances/roster.js";
export { readsWholeHistory } from "./lang/builtins.js";
export type { Fault } from "./lang/frame.js";
export { randomOf } from "./lang/random.js";
export type { View } from "./lang/view.js";
export type { Engine, Observer } from "./machine/engine.js";
export { engineOf } from "./machine/machine.js";
export { isModel, modelOf, planOfModel, withSafety } from "./machine/model.js";
export { checkParams, type Params, paramsOf, setParams } from "./machine/params.js";
export { type Column, type Plan, planOf } from "./machine/plan.js";
export type { Attachment } from "./machine/run.js";
export { branchesWithoutCursor } from "./node/branches.js";
export {
  awaitedBy,
  type Chart,
  type ChartExit,
  type ChartRead,
  type Cursor,
  exitsTaken,
  hasOneBody,
} from "./node/chart.js";
export { ofMember } from "./node/member-name.js";
export { isNode, nodeOf, stepsOf, traitsOf } from "./node/node.js";
export type { Branch, Members, Monitor, Scope, Step, Variation, Worker } from "./node/step.js";
export { nearest } from "./param/nearest.js";
export { demandFit } from "./param/supply.js";
export { decodeValue, liveForm } from "./snapshot/decode.js";
export { encodeValue, type Json, savedForm } from "./snapshot/encode.js";
export { type Ids, Numbering, Sharing } from "./snapshot/identity.js";
export { BARE, classOf, pathStep, TYPED_ARRAYS } from "./snapshot/kinds.js";
export { gap, isGap, keptOf, loadPast, type SavedPast, savedKind, savePast } from "./snapshot/past.js";
export { demandMachine } from "./snapshot/snapshot.js";
export type { Job } from "./task/job.js";
export { type InnerFinding, type Inside, type NestedNode, withInnerNodes } from "./wiring/inner-nodes.js";
export { type Finding, findProblems, type Wiring } from "./wiring/rules.js";
export type { CompositeNodeOf } from "./wiring/types/composite-node.js";
export type { IsUnion } from "./wiring/types/visible.js";
