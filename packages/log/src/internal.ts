// For the other workspaces, which bundle what they use of it. Not published, and free to change.
export { engineName } from "./format/engine-name.js";
export type {
  Failure,
  LoggedDimension,
  LoggedMembers,
  LoggedNode,
  LoggedPlace,
  LoggedRead,
  LoggedTick,
  LogHeader,
} from "./format/header.js";
export { jobStarted, startOf, type TaskColumns } from "./format/task-start.js";
export { demandPath, isSameFile, type Path } from "./path.js";
export { type LogEnd, type LogReader, openLog, type TickRange } from "./read/log-reader.js";
export { recordTo, startRecording } from "./record.js";
export { recover } from "./recover.js";
export type { TickDifference } from "./replay/comparer.js";
export { type Difference, firstDifference } from "./replay/difference.js";
export { showValue } from "./replay/divergence.js";
export { fitOf } from "./replay/fit.js";
export { Player } from "./replay/player.js";
export { Replay, type SessionOptions, stillOmitted } from "./replay/session.js";
export type { TickSource } from "./replay/tick-source.js";
export { inputOf } from "./write/tick-logger.js";
