// Times contestants side by side, having confirmed that they compute the same values.
import { type ChildProcess, fork } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import type { Questions } from "./child/runner.js";
import type { Project } from "./project.js";

export interface Contestant {
  readonly name: string;
  /** A TypeScript module whose default export is a `Runner`. */
  readonly source: string;
  /** Options for Node.js. */
  readonly flags?: readonly string[];
}

export interface Race {
  readonly contestants: readonly Contestant[];
  /** How many ticks back they read. 1 by default. */
  readonly depth?: number;
}

export interface Result {
  readonly name: string;
  /** The time of a tick, in its quickest round. */
  readonly ns: number;
  /** What a tick allocates. */
  readonly bytes: number;
}

/** A contestant's process. */
export class Lane {
  readonly name: string;
  private readonly child: ChildProcess;
  private readonly ready: Promise<unknown>;

  constructor(project: Project, { name, source, flags = [] }: Contestant) {
    this.name = name;
    this.child = fork(project.module('import "./child/runner.js";'), [project.module(source)], {
      execArgv: ["--expose-gc", ...flags],
      serialization: "advanced",
      // reactor-ts prints its graph.
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.ready = this.answer();
    // A failure to start is reported by the first question.
    this.ready.catch(() => {});
  }

  private answer(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const died = (): void => reject(new Error(`The process of "${this.name}" has ended.`));
      this.child.once("exit", died).once("message", (message) => {
        this.child.off("exit", died);
        resolve(message);
      });
    });
  }

  async ask<Q extends keyof Questions>(question: Q, ticks: number): Promise<Awaited<ReturnType<Questions[Q]>>> {
    await this.ready;
    this.child.send([question, ticks]);
    return (await this.answer()) as Awaited<ReturnType<Questions[Q]>>;
  }

  stop(): void {
    this.child.kill();
  }
}

/** Starts the contestants, and gives them to `use` if they agree to the bit. */
export async function confirmed<T>(
  project: Project,
  { contestants, depth = 1 }: Race,
  use: (lanes: readonly Lane[]) => Promise<T>,
): Promise<T> {
  const lanes: Lane[] = [];
  try {
    for (const contestant of contestants) lanes.push(new Lane(project, contestant));
    // The chain settles on a fixed point, which would hide a miscount of ticks. So compare early.
    let done = 0;
    for (const ticks of [1, 2, 3 * depth + 10]) {
      const values = await Promise.all(lanes.map((lane) => lane.ask("values", ticks)));
      done += ticks;
      const odd = lanes.find((_, i) => !isDeepStrictEqual(values[i], values[0]));
      if (odd) throw new Error(`"${odd.name}" and "${lanes[0]?.name}" differ after tick ${done}.`);
    }
    return await use(lanes);
  } finally {
    for (const lane of lanes) lane.stop();
  }
}

/** V8 optimises a part of a tick after some ten thousand calls, and a machine may have 100 states. Slow contestants are mostly shared code, and get there sooner. */
const WARM_TICKS = 3_000_000;
const WARM_MS = 2000;
const ROUND_MS = 10;
const ROUNDS = 30;

/** Runs a contestant in rounds of about `ROUND_MS`, and keeps its best time. */
class Stopwatch {
  msPerTick = Infinity;
  /** How many ticks fill a round. */
  ticks = 10;

  constructor(readonly lane: Lane) {}

  /** Runs as many ticks as fill `rounds` rounds, and returns the time that they took. */
  async time(rounds = 1): Promise<number> {
    const ticks = rounds * this.ticks;
    const ms = await this.lane.ask("ms", ticks);
    this.msPerTick = Math.min(this.msPerTick, ms / ticks);
    this.ticks = Math.ceil(Math.min(10 * ticks, ROUND_MS / this.msPerTick));
    return ms;
  }
}

export async function warmed(lane: Lane): Promise<Stopwatch> {
  const watch = new Stopwatch(lane);
  for (let ticks = 0, ms = 0; ms < WARM_MS && (ticks < WARM_TICKS || ms < WARM_MS / 10); ms += await watch.time(10))
    ticks += 10 * watch.ticks;
  return watch;
}

/** The contestants take turns, so that a busy spell of the machine falls on all alike. */
export function race(project: Project, entry: Race): Promise<Result[]> {
  return confirmed(project, entry, async (lanes) => {
    const watches = [];
    for (const lane of lanes) watches.push(await warmed(lane));
    for (let round = 0; round < ROUNDS; round++) for (const watch of watches) await watch.time();
    const results: Result[] = [];
    for (const { lane, ticks, msPerTick } of watches) {
      // The difference leaves out what the question itself allocates, and any set-up.
      const once = await lane.ask("allocated", 2 * ticks);
      const twice = await lane.ask("allocated", 4 * ticks);
      results.push({ name: lane.name, ns: msPerTick * 1e6, bytes: Math.max(0, (twice - once) / (2 * ticks)) });
    }
    return results;
  });
}
