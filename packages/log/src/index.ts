export { type PlayOptions, playMcap } from "./bag/play.js";
export { type Log, type LogTick, openLog } from "./open.js";
export { type Recording, type RecordOptions, recordTo, startRecording } from "./record.js";
export type { ReplayOptions } from "./replay/options.js";
export { replay } from "./replay/replay.js";
