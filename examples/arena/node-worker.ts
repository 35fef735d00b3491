import { parentPort } from "node:worker_threads";
import { answer } from "./remote.js";

parentPort?.on("message", answer);
