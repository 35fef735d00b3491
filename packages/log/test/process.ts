import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";

/** Starts Node.js in a project, and ends it with the test at the latest. */
export function launch(project, ...args) {
  const child = spawn(process.execPath, args, { cwd: project.dir });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (data) => {
      output[name] += data;
    });
  }
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, ended: once(child, "close").then(([status, signal]) => ({ status, signal, ...output })) };
}

/** Waits until `test` passes. The limit only catches a hang. */
export const eventually = (test) => vi.waitFor(test, { timeout: 60_000, interval: 20 });
