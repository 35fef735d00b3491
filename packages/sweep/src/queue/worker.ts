// The worker's side of the queue.
import { randomUUID } from "node:crypto";
import { stat } from "node:fs/promises";
import type { Batch, Case } from "../batch.js";
import { isLoadFailure, refusal } from "../errors.js";
import { Pool, type PoolOptions } from "../pool/pool.js";
import { batchOf } from "./job.js";
import { BEAT_MS, beat, codeOf, type JobResult, leave, type Member } from "./protocol.js";
import { PREFIX, Server } from "./server.js";
import { Shelf } from "./shelf.js";
import { briefly, repeat } from "./timing.js";

/** A job whose lock has not been renewed for this long goes to another worker. No case runs on the thread that renews it. */
const LOCK_MS = 4000;

export interface WorkOptions extends PoolOptions {
  readonly file: string;
  readonly queue: string;
  /** The folder that holds the logs. */
  readonly logs?: string | undefined;
  readonly signal: AbortSignal;
  onReady(worker: { server: string; code: string; threads: number }): void;
  /** Hears how many cases a batch has finished. */
  onCases(count: number): void;
  onWarning(message: string): void;
}

/** The cases of `batch` up to the first whose log is not here, with this machine's paths. */
async function located({ cases }: Batch, shelf: Shelf | undefined): Promise<Case[]> {
  const found: Case[] = [];
  for (const one of cases) {
    const [source] = one;
    if (typeof source === "number") found.push(one);
    else {
      const path = await shelf?.find(source);
      if (!path) break;
      const [, ...values] = one;
      found.push([{ ...source, path }, ...values]);
    }
  }
  return found;
}

async function serve(server: Server, pool: Pool, options: WorkOptions): Promise<void> {
  const { logs, signal, onReady, onCases, onWarning } = options;
  const code = codeOf((await pool.describe()).fingerprint);
  const self: Member = { id: randomUUID(), role: "worker", code, threads: pool.threads };
  const shelf = logs === undefined ? undefined : new Shelf(logs);
  const stop = new AbortController();
  let failure: unknown;
  let said = "";

  function fail(error: unknown): void {
    if (!stop.signal.aborted) failure = error;
    stop.abort();
  }

  function say(message: string): void {
    if (message !== said) onWarning(message);
    said = message;
  }

  async function perform(data: unknown): Promise<JobResult> {
    const batch = batchOf(data, code);
    const cases = await located(batch, shelf);
    if (cases.length === 0) {
      const where = logs === undefined ? "Give this worker `logs`" : `No file under ${logs} has its hash`;
      say(`cannot replay ${Object(batch.cases[0]?.[0]).name}. ${where}.`);
      return { lacking: self.id };
    }
    try {
      const part = await pool.run({ ...batch, cases });
      onCases(part.outcomes.length);
      return { part };
    } catch (error) {
      // The job is not at fault if this worker is stopping, or can no longer load its model. It stalls, and goes to another.
      if (!stop.signal.aborted && !isLoadFailure(error)) throw error;
      fail(error);
      return new Promise(() => {});
    }
  }

  const client = server.connect({ warn: onWarning, refused: fail });
  const worker = new server.bull.Worker(code, ({ data }) => perform(data), {
    connection: client,
    prefix: PREFIX,
    concurrency: pool.slots,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: 1_000_000,
    runRetryDelay: BEAT_MS,
  });
  // The client tells of a lost server, and the sweep offers again whatever went with it.
  worker.on("error", () => {});
  worker.on("failed", (_, error) => say(`refused a job: ${server.explain(error)}`));

  const refusedSweeps = new Set<string>();
  let ready = false;
  async function lookAround(): Promise<void> {
    const members = await beat(client, self);
    if (!ready) onReady({ server: server.name, code, threads: pool.threads });
    ready = true;
    for (const { id, role, code: other } of members) {
      if (role !== "sweep" || other === code || refusedSweeps.has(id)) continue;
      refusedSweeps.add(id);
      onWarning(
        `refusing the jobs of a sweep whose code differs: its fingerprint is ${other}, and this worker's is ${code}.`,
      );
    }
  }

  void repeat(BEAT_MS, stop.signal, lookAround, (error) => server.tell(error, { warn: say, refused: fail }));
  const ended = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
  signal.addEventListener("abort", () => stop.abort());
  if (signal.aborted) stop.abort();
  await ended;
  // Batches are short, so those in hand mostly finish.
  const reached = client.status === "ready" && failure === undefined;
  await briefly(Promise.all([client.status === "ready" && leave(client, self), worker.close(!reached)]));
  client.disconnect();
  if (failure !== undefined) throw failure;
}

/** Runs the batches that sweeps of the same code put on a queue, until `signal`. The process should then exit. */
export async function work(options: WorkOptions): Promise<void> {
  const { file, queue, logs } = options;
  if (logs !== undefined && !(await stat(logs).catch(() => undefined))?.isDirectory())
    throw refusal(`${logs} is not a folder. Give \`logs\` the folder that holds the logs.`);
  const server = await Server.at(queue);
  const pool = new Pool(file, options);
  try {
    await serve(server, pool, options);
  } finally {
    await pool.close();
  }
}
