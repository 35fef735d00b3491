// A long sweep on threads and through a queue, against a plain loop. Each time is that of a whole process.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { freePort } from "../port.js";
import { type Project, ROOT } from "../project.js";
import { figure, table, times } from "../report.js";

const [SEEDS, TICKS] = [40_000, 5000];
const BIN = join(ROOT, "dist/cli/main.js");

const MODEL = `import { model, node, random, sd, V } from "sd-logic";
export const [x, v] = [sd("x", Number), sd("v", Number)];
export default model([
  node({ name: "push", requires: [x.past(1, V(0)), v.past(1, V(0)), random], estimates: [v],
    logic: ({ x, v, random }) => ({ v: 0.9 * v - 0.1 * x + random.normal() }) }),
  node({ name: "move", requires: [x.past(1, V(0)), v], estimates: [x], logic: ({ x, v }) => ({ x: x + v }) }),
]);`;

const LOOP = `import { writeFileSync } from "node:fs";
import robot, { x } from "./swept.js";
const lasts = [];
for (let seed = 1; seed <= ${SEEDS}; seed++) {
  const machine = robot.start({ seed });
  for (let tick = 0; tick < ${TICKS}; tick++) machine.tick();
  lasts.push(machine.get(x));
}
writeFileSync("loop.txt", lasts.join());`;

function secondsOf({ dir }: Project, ...args: string[]): number {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - began) / 1000;
}

const hears = (stream: Readable | null, words: RegExp): Promise<void> =>
  new Promise((resolve) => stream?.on("data", (text) => words.test(String(text)) && resolve()));

/** Gives `use` the address of a queue with one worker, if a server is installed. */
async function withQueue<T>({ dir }: Project, use: (url: string) => T): Promise<T | undefined> {
  const program = ["redis-server", "valkey-server"].find((name) => spawnSync(name, ["--version"]).status === 0);
  if (!program) return undefined;
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const server = spawn(program, ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], { cwd: dir });
  let worker: ChildProcess | undefined;
  try {
    await hears(server.stdout, /ready to accept/i);
    worker = spawn(process.execPath, [BIN, "worker", "swept.js", "--queue", url], { cwd: dir });
    await hears(worker.stderr, /Waiting for cases/);
    return use(url);
  } finally {
    worker?.kill();
    server.kill();
  }
}

export async function sweep(project: Project): Promise<void> {
  const read = (name: string): string => readFileSync(join(project.dir, name), "utf8");
  project.write("swept.js", MODEL);
  const loop = secondsOf(project, project.write("loop.js", LOOP));
  function swept(...more: string[]): number {
    const flags = `--ticks ${TICKS} --seeds 1..${SEEDS} --measure x --out rows.csv`.split(" ");
    const seconds = secondsOf(project, BIN, "sweep", "swept.js", ...flags, ...more);
    const lasts = read("rows.csv")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(",")[3]);
    if (lasts.join() !== read("loop.txt")) throw new Error("The sweep and the loop differ.");
    return seconds;
  }
  const threads = swept();
  const queued = await withQueue(project, (url) => swept("--queue", url));
  const rowOf = (name: string, seconds: number): string[] => [name, figure(seconds), times(loop / seconds)];
  table(
    `A sweep of ${SEEDS.toLocaleString("en-US")} seeds`,
    ["How", "Seconds", "Speed"],
    [
      rowOf("A plain loop over `start` and `tick`", loop),
      rowOf("`sweep`, on threads", threads),
      ...(queued === undefined ? [] : [rowOf("`sweep --queue`, with one worker on the same cores", queued)]),
    ],
  );
}
