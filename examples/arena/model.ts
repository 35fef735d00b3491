// The robot in Node.js, with its planner on a worker thread. The `sd-logic` command takes this file.
import { type MessagePort, Worker } from "node:worker_threads";
import { remotePlanner } from "./remote.js";
import { robotWith } from "./robot.js";

let worker: Worker | undefined;

export default robotWith(
  remotePlanner((call) => {
    // Started on the first call, so that a replay has none. A call's open channel is what keeps the process alive.
    worker ??= new Worker(new URL("node-worker.mjs", import.meta.url));
    worker.unref();
    worker.postMessage(call, [call.port as unknown as MessagePort]);
  }),
);
