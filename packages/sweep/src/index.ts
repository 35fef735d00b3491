export type { SweepFailure, SweepOptions, SweepProgress, SweepResult, SweepRow, SweepSetting } from "./options.js";
export type { SearchFailure, SearchOptions, SearchResult } from "./search/options.js";
export { search } from "./search/search.js";
export { type NearbyOptions, replayNearby } from "./shrink/replay-nearby.js";
export { sweep } from "./sweep.js";
