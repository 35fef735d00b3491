export { type Live, type LiveOptions, startLive } from "./start.js";
