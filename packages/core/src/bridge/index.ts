export { type Latest, latest } from "./latest.js";
export { type Queue, queue } from "./queue.js";
