// The sweep's side of the queue. The sweep alone knows which batches it waits for, and offers each again until it
// has one result. So the server may forget everything, and a batch that ran twice counts once.

import { randomUUID } from "node:crypto";
import { engineName } from "@sd-logic/log/engine-name";
import { commandLine } from "@sd-logic/show/shell";
import type { Queue } from "bullmq";
import { type Batch, type BatchResult, lost, type Runner } from "../batch.js";
import type { Case, LogFile } from "../case.js";
import { refusal } from "../errors.js";
import type { SweepPlan } from "../sweep-plan.js";
import { Connection } from "./connection.js";
import { codeOf, HEARTBEAT_MS, type JobData, type JobResult, leave, type Member } from "./protocol.js";
import type { Server } from "./server.js";
import { briefly, repeat } from "./waits.js";

const POLL_MS = 40;
/** Batches for each thread: one running, one at its worker, and the rest for the time between two polls. */
const DEPTH = 4;
const OFFER_AGAIN_MS = 2000;
/** How often the server may lose one batch. */
const MAX_LOSSES = 10;
/** How long to be without a worker before saying so. Workers take this long to find a restarted server. */
const NO_WORKER_MS = 1500;
/** The results of a sweep that was killed go after an hour. */
const KEEP = { age: 3600 };

interface Pending {
  readonly batch: Batch;
  /** The workers that lack the log of its first case. */
  readonly lacking: Set<string>;
  offeredAt: number;
  losses: number;
  resolve(part: BatchResult): void;
  reject(error: Error): void;
}

export class QueueRunner implements Runner {
  slots = 1;
  private readonly self: Member;
  private readonly connection: Connection;
  private readonly queue: Queue<JobData, JobResult>;
  private readonly pending = new Map<string, Pending>();
  private readonly stop = new AbortController();
  private workers: readonly Member[] = [];
  private jobs = 0;
  private failure: Error | undefined;
  private workerSeenAt: number | undefined;
  private said = "";
  /** The engines that need no more warning. */
  private readonly engines = new Set([engineName()]);

  constructor(
    private readonly server: Server,
    private readonly plan: Pick<SweepPlan, "file" | "description">,
    private readonly warn: (message: string) => void,
  ) {
    this.self = { id: randomUUID(), role: "sweep", code: codeOf(plan.description.fingerprint), threads: 0 };
    this.connection = new Connection(server, { warn, giveUp: (error) => this.fail(error) });
    this.queue = new server.bull.Queue(this.self.code, this.connection.bullOptions);
    // The connection hears of these itself.
    this.queue.on("error", () => {});
    const trouble = (error: unknown): void => this.connection.report(error);
    void repeat(HEARTBEAT_MS, this.stop.signal, () => this.checkIn(), trouble);
    void repeat(POLL_MS, this.stop.signal, () => this.poll(), trouble);
  }

  private say(message: string): void {
    if (message !== this.said && message) this.warn(message);
    this.said = message;
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  run(batch: Batch): Promise<BatchResult> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      else this.add({ batch, lacking: new Set(), losses: 0, resolve, reject });
    });
  }

  private add(pending: Omit<Pending, "offeredAt">): void {
    this.pending.set(`${this.self.id}-${this.jobs++}`, { ...pending, offeredAt: -Infinity });
  }

  private async checkIn(): Promise<void> {
    const { self, server, plan } = this;
    const all = (await this.connection.heartbeat(self)).filter(({ role }) => role === "worker");
    this.workers = all.filter(({ code }) => code === self.code);
    this.slots = Math.max(1, DEPTH * this.workers.reduce((sum, { threads }) => sum + threads, 0));
    this.workerSeenAt ??= performance.now();
    if (this.workers.length > 0) this.workerSeenAt = performance.now();
    const others = all.length > 0 ? ` has this code (fingerprint ${self.code}); the code of ${all.length} differs` : "";
    const noWorker = `no worker on ${server.name}${others}. Waiting for one: ${commandLine(["sd-logic", "worker", plan.file, "--queue", "URL"])}`;
    this.say(performance.now() - this.workerSeenAt > NO_WORKER_MS ? noWorker : "");
    // Each event of a finished job holds its result, and nobody reads them.
    await this.queue.trimEvents(1);
  }

  /** A server that evicts keys may keep a job but lose the list that it was in. Only a new id gets it run then. */
  private async replaceLost(): Promise<void> {
    const now = performance.now();
    const old = [...this.pending].filter(([, { offeredAt }]) => offeredAt > 0 && now - offeredAt > OFFER_AGAIN_MS);
    if (old.length === 0) return;
    const listed = new Set(await this.queue.getRanges(["wait", "active", "completed", "failed"], 0, -1));
    for (const [id, pending] of old) {
      if (listed.has(id)) continue;
      this.pending.delete(id);
      this.addLost(pending);
      await this.queue.remove(id);
    }
  }

  private addLost(pending: Pending): void {
    this.add({ ...pending, losses: pending.losses + 1 });
    if (pending.losses < MAX_LOSSES) return;
    const advice = 'Give it more memory, or set its maxmemory-policy to "noeviction".';
    this.fail(refusal(`${this.server.name} keeps losing the queue's keys. ${advice}`));
  }

  private async poll(): Promise<void> {
    await this.replaceLost();
    await this.offer();
    const ended = await this.queue.getRanges(["completed", "failed"], 0, -1);
    await Promise.all(ended.filter((id) => id.startsWith(this.self.id)).map((id) => this.collect(id)));
    // The sweep hands out more as soon as it has heard of those.
    await new Promise(setImmediate);
    await this.offer();
  }

  /** BullMQ passes over a job whose id it has. */
  private async offer(): Promise<void> {
    const now = performance.now();
    const due = [...this.pending].filter(([, { offeredAt }]) => now - offeredAt > OFFER_AGAIN_MS);
    if (due.length === 0 || this.stop.signal.aborted) return;
    await this.queue.addBulk(
      due.map(([jobId, { batch }]) => ({
        name: "batch",
        data: { code: this.self.code, settings: batch.settings, cases: batch.cases, search: batch.search },
        opts: { jobId, removeOnComplete: KEEP, removeOnFail: KEEP },
      })),
    );
    for (const [, pending] of due) pending.offeredAt = now;
  }

  private async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    const pending = this.pending.get(id);
    if (job && pending) {
      this.pending.delete(id);
      const result = job.returnvalue;
      if (result && "part" in result) {
        this.checkEngine(result);
        pending.resolve(result.part);
      } else if (result) this.passOn(pending, result.lacking);
      // Its data was evicted before a worker took it, or its result afterwards.
      else if (job.data.code === undefined || job.failedReason === undefined) this.addLost(pending);
      else pending.reject(refusal(`a worker could not run a batch: ${job.failedReason}`));
    }
    await this.queue.remove(id);
  }

  private checkEngine({ host, engine }: { host: string; engine: string }): void {
    if (this.engines.has(engine)) return;
    this.engines.add(engine);
    this.warn(
      `the worker on ${host} runs ${engine}, but this is ${engineName()}. Math.sin, ** and their like may round differently there, so its cases may not repeat here.`,
    );
  }

  /** A log that one worker lacks may be with another. */
  private passOn(pending: Pending, worker: string): void {
    const { batch, lacking } = pending;
    lacking.add(worker);
    const { workers } = this;
    if (workers.length === 0 || workers.some(({ id }) => !lacking.has(id))) {
      this.add(pending);
      return;
    }
    const { name } = (batch.cases[0] as Case)[0] as LogFile;
    const message = `Log_not_found: no worker has a file with the hash of ${name} under its --logs folder.`;
    pending.resolve(lost(batch, 0, { code: "Log_not_found", message }));
  }

  async close(): Promise<void> {
    const { connection, queue } = this;
    const { client } = connection;
    this.stop.abort();
    if (client.status === "ready")
      await briefly(
        Promise.all([leave(client, this.self), ...Array.from(this.pending.keys(), (id) => queue.remove(id))]),
      );
    connection.close();
    await briefly(queue.close());
  }
}
