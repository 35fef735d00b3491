// Plain JavaScript, since a new thread of Node.js 20 cannot load TypeScript by itself.
import { parentPort } from "node:worker_threads";
import { tsImport } from "tsx/esm/api";

const { answer } = await tsImport("./remote.ts", import.meta.url);
parentPort.on("message", answer);
