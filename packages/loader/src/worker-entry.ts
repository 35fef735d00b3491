// The start of a thread that a model's code made from a TypeScript file.
import { realpathSync } from "node:fs";
import { getEnvironmentData } from "node:worker_threads";
import { runFile } from "./run-file.js";
import { THREAD_FILE } from "./typescript-workers.js";

await runFile(realpathSync(getEnvironmentData(THREAD_FILE) as string), new Set());
