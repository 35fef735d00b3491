export { type Recording, type RecordOptions, recordTo, startRecording } from "./record.js";
