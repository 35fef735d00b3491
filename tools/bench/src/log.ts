// What recording and replaying cost. Each figure comes from a fresh process that runs the built package.
import { execFile } from "node:child_process";
import { mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const PERIOD_MS = 20;
const TEN_MINUTES = (10 * 60_000) / PERIOD_MS;
const PACED_TICKS = 1000;
const CROWD_TICKS = 3000;

/** The peak resident memory of a process that records, and of one that replays, so many ticks of 20 dimensions. */
export interface LogMemory {
  readonly ticks: number;
  readonly recordMb: number;
  readonly replayMb: number;
}

/** For a 50 Hz model of 100 dimensions, 10 of them inputs. */
export interface LogFigures {
  /** Ten minutes over the time that their replay takes. */
  readonly replayTimesRealTime: number;
  readonly bytesPerTick: number;
  /** The same for a list of 200 objects, of which 5 move. */
  readonly crowdBytesPerTick: number;
  /** The time to replay the last 100 ticks of the ten minutes, over that for all: in a fresh process, and a second time. */
  readonly lastTicksShares: readonly number[];
  /** What recording adds to a tick in real time, as a share of the period: 0.02 is 2%. */
  readonly recordShare: { readonly mean: number; readonly median: number; readonly p99: number };
  /** The same for processor time, the writing thread's included. */
  readonly recordCpuShare: number;
  readonly memory: readonly LogMemory[];
}

interface Job {
  readonly task: "record" | "replay" | "again" | "paced";
  readonly dimensions: number | "crowd";
  readonly ticks: number;
  /** The log. A paced run without one is not recorded. */
  readonly path?: string;
  readonly from?: number;
  /** Serves a paced run to one client. */
  readonly live?: boolean;
}

interface Result {
  readonly ms: number;
  readonly peakMb: number;
  readonly ticks?: number;
  readonly times: readonly number[];
  readonly cpuMs: number;
}

async function probe(job: Job): Promise<Result> {
  const script = fileURLToPath(new URL("log-probe.mjs", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [
    script,
    JSON.stringify({ ...job, periodMs: PERIOD_MS }),
  ]);
  const result = JSON.parse(stdout) as Result;
  const done = result.ticks ?? result.times.length;
  if (done !== job.ticks) throw new Error(`The ${job.task} did ${done} ticks of ${job.ticks}.`);
  return result;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const quantile = (values: readonly number[], q: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(q * values.length)] as number;

/** What a recording or a live view adds to a paced tick. */
export async function addedCost(
  addition: Pick<Job, "path" | "live">,
): Promise<Pick<LogFigures, "recordShare" | "recordCpuShare">> {
  const job = { task: "paced", dimensions: 100, ticks: PACED_TICKS } as const;
  const plain = await probe(job);
  const recorded = await probe({ ...job, ...addition });
  const share = (of: (times: readonly number[]) => number): number =>
    (of(recorded.times) - of(plain.times)) / PERIOD_MS;
  return {
    recordShare: {
      mean: share(mean),
      median: share((times) => quantile(times, 0.5)),
      p99: share((times) => quantile(times, 0.99)),
    },
    recordCpuShare: (recorded.cpuMs - plain.cpuMs) / PERIOD_MS,
  };
}

async function roundTrip(
  dimensions: number,
  ticks: number,
  path: string,
): Promise<[recorded: Result, replayed: Result]> {
  const job = { dimensions, ticks, path };
  return [await probe({ ...job, task: "record" }), await probe({ ...job, task: "replay" })];
}

/** Takes about two minutes, and 200 MB of temporary disk. */
export async function measureLog(): Promise<LogFigures> {
  const folder = await mkdtemp(join(tmpdir(), "sd-logic-bench-"));
  const path = join(folder, "run.mcap");
  try {
    const [, { ms }] = await roundTrip(100, TEN_MINUTES, path);
    const bytesPerTick = (await stat(path)).size / TEN_MINUTES;
    const part = { dimensions: 100, ticks: TEN_MINUTES, path, from: TEN_MINUTES - 100 };
    const lasts = [await probe({ ...part, task: "replay" }), await probe({ ...part, task: "again" })];
    await probe({ task: "record", dimensions: "crowd", ticks: CROWD_TICKS, path });
    const crowdBytesPerTick = (await stat(path)).size / CROWD_TICKS;
    const cost = await addedCost({ path });
    const memory: LogMemory[] = [];
    for (const ticks of [100_000, 1_000_000, 8_000_000]) {
      const [recorded, replayed] = await roundTrip(20, ticks, path);
      memory.push({ ticks, recordMb: recorded.peakMb, replayMb: replayed.peakMb });
    }
    return {
      replayTimesRealTime: (TEN_MINUTES * PERIOD_MS) / ms,
      bytesPerTick,
      crowdBytesPerTick,
      lastTicksShares: lasts.map((last) => last.ms / ms),
      ...cost,
      memory,
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
