export type { SweepFailure, SweepOptions, SweepProgress, SweepResult, SweepRow, SweepSetting } from "./options.js";
export { sweep } from "./sweep.js";
