import { spawn } from "node:child_process";
import { once } from "node:events";
import { parse } from "csv-parse/sync";
import { afterAll, vi } from "vitest";

/** A noisy plant under proportional control. `outside` is code for the top of the file, and `inside` for each tick. */
export const plant = ({ outside = "", inside = "", nodes = "" } = {}) => `
import * as fs from "node:fs";
import { clock, input, invariant, model, node, output, param, random, sd, task, typed, V } from "sd-logic";
export const x = sd("x", Number);
export const error = sd("error", Number);
const kp = param("kp", 0.5, { range: [0, 3] });
const n = param("n", 0);
const label = param("label", "plain");
const on = param("on", true);
${outside}
const plant = node({
  name: "plant",
  requires: [x.past(1, V(0)), kp, n, label, on, random, clock],
  estimates: [x, error],
  logic({ x, kp, n, label, on, random, clock }) {
    ${inside}
    const next = x + (on ? kp * (1 - x) : 0) + 0.1 * (random.next() - 0.5);
    return { x: next, error: Math.abs(1 - next) };
  },
});
export default model([plant, ${nodes}]);
`;

/** Every case of `n` = `at` waits for a file named `go`, once it has written one named `waiting`. */
export const gate = (at) => `
    if (n === ${at} && !fs.existsSync("go")) {
      fs.writeFileSync("waiting", "");
      while (!fs.existsSync("go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }`;

export const BOUNDED = 'invariant({ name: "bounded", requires: [x], holds: ({ x }) => Math.abs(x) < 5 })';

export const SENSOR = {
  outside: `const wind = sd("wind", Number);
    const vane = input({ name: "vane", requires: [random], estimates: [wind], read: ({ random }) => ({ wind: random.next() }) });`,
  nodes: "vane",
};

export const rowsOf = (text) => parse(text, { columns: true, bom: true });

export const wordsOf = (line) => line.split(" ");

export const until = (check) => vi.waitFor(check, { timeout: 200_000, interval: 25 });

const cleanups = [];
afterAll(() => Promise.all(cleanups.map((cleanup) => cleanup())));

/** Has `cleanup` called when the file's tests are over. Unlike `onTestFinished`, it serves tests that run side by side. */
export const atEnd = (cleanup) => void cleanups.push(cleanup);

/** Starts a command, which ends with the file's tests at the latest. */
export function launch({ bin, dir }, line, node = process.execPath) {
  const child = spawn(node, [bin, ...wordsOf(line)], { cwd: dir });
  const started = { child, stdout: "", stderr: "", ended: once(child, "close").then(([status]) => status) };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (chunk) => {
      started[name] += chunk;
    });
  atEnd(() => void child.kill("SIGKILL"));
  return started;
}
