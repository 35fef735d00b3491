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
export { demandPath, isSameFile, type Path } from "./path.js";
export { type LogEnd, type LogReader, openLog, type TickRange } from "./read/log-reader.js";
export { recordTo, startRecording } from "./record.js";
export { recover } from "./recover.js";
export { type Difference, firstDifference } from "./replay/difference.js";
export { showValue } from "./replay/divergence.js";
export { fitOf } from "./replay/fit.js";
export { Player, type TickDifference } from "./replay/player.js";
export { Replay, type SessionOptions, stillOmitted, type TickSource } from "./replay/session.js";
export { inputOf } from "./write/tick-logger.js";
