export type { SweepFailure, SweepOptions, SweepProgress, SweepResult, SweepRow, SweepSetting } from "./options.js";
export { type NearbyOptions, replayNearby } from "./shrink/replay-nearby.js";
export { sweep } from "./sweep.js";
