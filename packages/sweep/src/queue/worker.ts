// The worker's side of the queue.
import { randomUUID } from "node:crypto";
import { stat } from "node:fs/promises";
import { hostname } from "node:os";
import { engineName } from "@sd-logic/log/engine-name";
import type { Batch } from "../batch.js";
import type { Case } from "../case.js";
import { isLoadFailure, refusal } from "../errors.js";
import { Pool, type PoolOptions } from "../pool/pool.js";
import { Connection } from "./connection.js";
import { batchOf } from "./job.js";
import { LogFolder } from "./log-folder.js";
import { codeOf, HEARTBEAT_MS, type JobResult, leave, type Member } from "./protocol.js";
import { Server } from "./server.js";
import { briefly, repeat } from "./waits.js";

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
async function located({ cases }: Batch, folder: LogFolder | undefined): Promise<Case[]> {
  const found: Case[] = [];
  for (const one of cases) {
    const [source] = one;
    if (typeof source === "number") found.push(one);
    else {
      const path = await folder?.find(source);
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
  const folder = logs === undefined ? undefined : new LogFolder(logs);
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
    const cases = await located(batch, folder);
    if (cases.length === 0 && !batch.search) {
      const where = logs === undefined ? "Give this worker `logs`" : `No file under ${logs} has its hash`;
      say(`cannot replay ${Object(batch.cases[0]?.[0]).name}. ${where}.`);
      return { lacking: self.id };
    }
    try {
      const part = await pool.run({ ...batch, cases });
      onCases(part.report?.trials ?? part.outcomes.length);
      return { part, host: hostname(), engine: engineName() };
    } catch (error) {
      // The job is not at fault if this worker is stopping, or can no longer load its model. It stalls, and goes to another.
      if (!stop.signal.aborted && !isLoadFailure(error)) throw error;
      fail(error);
      return new Promise(() => {});
    }
  }

  const connection = new Connection(server, { warn: onWarning, giveUp: fail });
  const { client } = connection;
  const worker = new server.bull.Worker(code, ({ data }) => perform(data), {
    ...connection.bullOptions,
    autorun: false,
    // In seconds. It must answer before the connection takes it for dead.
    drainDelay: 2,
    concurrency: pool.slots,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: 1_000_000,
    runRetryDelay: HEARTBEAT_MS,
  });
  // The connection tells of a lost server, and the sweep offers again whatever went with it.
  worker.on("error", (error) => error.name === "ReplyError" && connection.report(error));
  worker.on("failed", (_, error) => say(`refused a job: ${server.explain(error)}`));

  const refusedSweeps = new Set<string>();
  let ready = false;
  async function checkIn(): Promise<void> {
    const members = await connection.heartbeat(self);
    if (!ready) {
      onReady({ server: server.name, code, threads: pool.threads });
      worker.run().catch((error) => fail(refusal(`cannot take jobs from ${server.name}: ${server.explain(error)}`)));
    }
    ready = true;
    for (const { id, role, code: other } of members) {
      if (role !== "sweep" || other === code || refusedSweeps.has(id)) continue;
      refusedSweeps.add(id);
      onWarning(
        `refusing the jobs of a sweep whose code differs: its fingerprint is ${other}, and this worker's is ${code}.`,
      );
    }
  }

  void repeat(HEARTBEAT_MS, stop.signal, checkIn, (error) => connection.report(error));
  const ended = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
  signal.addEventListener("abort", () => stop.abort());
  if (signal.aborted) stop.abort();
  await ended;
  // Batches are short, so those in hand mostly finish.
  const reached = client.status === "ready" && failure === undefined;
  await briefly(Promise.all([client.status === "ready" && leave(client, self), worker.close(!reached)]));
  connection.close();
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
