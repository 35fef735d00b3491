export { type PlayOptions, playMcap } from "./bag/play.js";
export { type Log, type LogTick, openLog } from "./open.js";
export { type Recording, type RecordOptions, recordTo, startRecording } from "./record.js";
export { type ReplayOptions, replay } from "./replay/replay.js";
