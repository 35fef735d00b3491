import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import threads, { type WorkerOptions } from "node:worker_threads";
import { TYPESCRIPT } from "./source.js";

/** The key under which worker-entry.ts finds the file to run. */
export const THREAD_FILE = "sd-logic thread";

function typeScriptPath(file: string | URL, options: WorkerOptions | undefined): string | undefined {
  const path = file instanceof URL && file.protocol === "file:" ? fileURLToPath(file) : file;
  return typeof path === "string" && !options?.eval && TYPESCRIPT.test(path) ? resolve(path) : undefined;
}

/** A new thread has no hooks, so `new Worker` of a TypeScript file starts worker-entry.ts, which loads it. */
export function allowTypeScriptThreads(): void {
  threads.Worker = class Worker extends threads.Worker {
    constructor(file: string | URL, options?: WorkerOptions) {
      const path = typeScriptPath(file, options);
      threads.setEnvironmentData(THREAD_FILE, path ?? "");
      super(path ? new URL("./worker-entry.js", import.meta.url) : file, options);
    }
  };
  syncBuiltinESMExports();
}
