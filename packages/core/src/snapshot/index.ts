export { restore } from "./restore.js";
export { type Snapshot, snapshot } from "./snapshot.js";
