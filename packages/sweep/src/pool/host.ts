// The program that holds the threads. It is a process of its own because a thread can take its process down:
// V8 aborts on an array that grows too long, and nothing ends a thread that is stuck in a system call.
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Piscina } from "piscina";
import { lost } from "../batch.js";
import { FAULTS, type Fault } from "../case.js";
import { reasonFor } from "../errors.js";
import { AT, type HostSettings, type Reply, type Request, type ThreadRequest } from "./messages.js";

const WATCH_MS = 25;
const LOAD_MS = 120_000;
/** What a thread needs beside its heap. */
const THREAD_MB = 256;

const settings = JSON.parse(process.argv[2] as string) as HostSettings;
const { threads, memoryMb } = settings;

const die = (): void => void process.kill(process.pid, "SIGKILL");
process.on("disconnect", die);
if (!process.connected) die();

// All that the model prints goes one way, which leaves the other for the marks and V8's last words.
process.stdout.setMaxListeners(0);
Object.defineProperty(process, "stderr", { value: process.stdout });

// A limit from NODE_OPTIONS would win over each thread's own. V8 reads these as it makes a heap, and 0 means none.
for (const flag of ["max-old-space-size", "max-heap-size"]) setFlagsFromString(`--${flag}=0`);

const piscina = new Piscina<ThreadRequest, unknown>({
  filename: fileURLToPath(new URL("./thread.js", import.meta.url)),
  workerData: settings,
  minThreads: 1,
  maxThreads: threads,
  idleTimeout: Infinity,
  stricterFIFO: true,
  recordTiming: false,
  resourceLimits: { maxOldGenerationSizeMb: memoryMb },
});
// A thread that dies between batches is replaced, and had no case to fail.
piscina.on("error", () => {});

/** Buffers are outside the heap, and so outside its limit. */
function watchMemory(): void {
  if (process.memoryUsage.rss() / 2 ** 20 < threads * (2 * memoryMb + THREAD_MB)) return;
  writeSync(2, "out of memory\n");
  die();
}

async function perform({ id, task }: Request): Promise<Reply> {
  const at = new Int32Array(new SharedArrayBuffer(4)).fill(AT.nothing);
  const caseMs = task.is === "batch" ? task.batch.settings.timeoutMs : Infinity;
  const controller = new AbortController();
  let seen: number = AT.nothing;
  let since = 0;
  const timer = setInterval(() => {
    const now = Atomics.load(at, 0);
    if (now !== seen) [seen, since] = [now, performance.now()];
    if (now === AT.nothing) return;
    if (performance.now() - since > (now === AT.loading ? LOAD_MS : caseMs)) controller.abort();
    watchMemory();
  }, WATCH_MS);
  try {
    return { id, answer: await piscina.run({ id, task, at }, { signal: controller.signal }) };
  } catch (error) {
    const timedOut = controller.signal.aborted;
    const index = timedOut ? seen : Atomics.load(at, 0);
    if (task.is === "batch" && index >= 0)
      return { id, answer: lost(task.batch, index, timedOut ? FAULTS.timedOut(caseMs) : faultOf(error)) };
    const refused = timedOut ? `${settings.file} was still loading after ${LOAD_MS / 1000} s.` : reasonFor(error);
    return { id, refused, loading: index === AT.loading };
  } finally {
    clearInterval(timer);
  }
}

const faultOf = (error: unknown): Fault =>
  (error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY"
    ? FAULTS.outOfMemory()
    : FAULTS.exited(`the case ended its thread (${reasonFor(error)})`);

process.on("message", async (request: Request) => {
  process.send?.(await perform(request), (error: Error | null) => error && die());
});
