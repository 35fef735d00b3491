// The sweep's side of the queue. The sweep alone knows which batches it waits for, and offers each again until it
// has one result. So the server may forget everything, and a batch that ran twice counts once.
import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Batch, type BatchResult, type Case, type LogFile, lost, type Runner } from "../batch.js";
import { refusal } from "../errors.js";
import type { SweepPlan } from "../sweep-plan.js";
import { BEAT_MS, beat, codeOf, type JobData, type JobResult, leave, type Member } from "./protocol.js";
import { PREFIX, type Server } from "./server.js";
import { briefly, repeat } from "./timing.js";

const POLL_MS = 40;
/** Batches for each thread: one running, one at its worker, and the rest for the time between two polls. */
const DEPTH = 4;
const OFFER_AGAIN_MS = 2000;
/** How long to be without a worker before saying so. Workers take this long to find a restarted server. */
const LONELY_MS = 1500;
/** The results of a sweep that was killed go after an hour. */
const KEEP = { age: 3600 };

interface Pending {
  readonly batch: Batch;
  /** The workers that lack the log of its first case. */
  readonly lacking: Set<string>;
  offeredAt: number;
  resolve(part: BatchResult): void;
  reject(error: Error): void;
}

export class QueueRunner implements Runner {
  slots = 1;
  private readonly self: Member;
  private readonly client: Redis;
  private readonly queue: Queue<JobData, JobResult>;
  private readonly pending = new Map<string, Pending>();
  private readonly stop = new AbortController();
  private workers: readonly Member[] = [];
  private jobs = 0;
  private failure: Error | undefined;
  private accompaniedAt: number | undefined;
  private said = "";

  constructor(
    private readonly server: Server,
    private readonly plan: SweepPlan,
    private readonly warn: (message: string) => void,
  ) {
    this.self = { id: randomUUID(), role: "sweep", code: codeOf(plan.description.fingerprint), threads: 0 };
    const refused = (error: Error): void => this.fail(error);
    this.client = server.connect({ warn, refused });
    this.queue = new server.bull.Queue(this.self.code, { connection: this.client, prefix: PREFIX });
    // The client tells of these itself.
    this.queue.on("error", () => {});
    const trouble = (error: unknown): void => server.tell(error, { warn: (message) => this.say(message), refused });
    void repeat(BEAT_MS, this.stop.signal, () => this.lookAround(), trouble);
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
      else this.enlist({ batch, lacking: new Set(), offeredAt: -Infinity, resolve, reject });
    });
  }

  private enlist(pending: Pending): void {
    this.pending.set(`${this.self.id}-${this.jobs++}`, pending);
  }

  private async lookAround(): Promise<void> {
    const { self, server, plan } = this;
    const all = (await beat(this.client, self)).filter(({ role }) => role === "worker");
    this.workers = all.filter(({ code }) => code === self.code);
    this.slots = Math.max(1, DEPTH * this.workers.reduce((sum, { threads }) => sum + threads, 0));
    this.accompaniedAt ??= performance.now();
    if (this.workers.length > 0) this.accompaniedAt = performance.now();
    const others = all.length > 0 ? ` has this code (fingerprint ${self.code}); the code of ${all.length} differs` : "";
    const lonely = `no worker on ${server.name}${others}. Waiting for one: sd-logic worker ${plan.file} --queue URL`;
    this.say(performance.now() - this.accompaniedAt > LONELY_MS ? lonely : "");
    // Each event of a finished job holds its result, and nobody reads them.
    await this.queue.trimEvents(1);
  }

  private async poll(): Promise<void> {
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
    for (const [, pending] of due) pending.offeredAt = now;
    await this.queue.addBulk(
      due.map(([jobId, { batch }]) => ({
        name: "batch",
        data: { code: this.self.code, settings: batch.settings, cases: batch.cases },
        opts: { jobId, removeOnComplete: KEEP, removeOnFail: KEEP },
      })),
    );
  }

  private async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    const pending = this.pending.get(id);
    if (job && pending) {
      this.pending.delete(id);
      const result = job.returnvalue;
      if (!result) pending.reject(refusal(`a worker could not run a batch: ${job.failedReason}`));
      else if ("part" in result) pending.resolve(result.part);
      else this.passOn(pending, result.lacking);
    }
    await this.queue.remove(id);
  }

  /** A log that one worker lacks may be with another. */
  private passOn(pending: Pending, worker: string): void {
    const { batch, lacking } = pending;
    lacking.add(worker);
    const { workers } = this;
    if (workers.length === 0 || workers.some(({ id }) => !lacking.has(id))) {
      this.enlist({ ...pending, offeredAt: -Infinity });
      return;
    }
    const { name } = (batch.cases[0] as Case)[0] as LogFile;
    const message = `Log_not_found: no worker has a file with the hash of ${name} under its --logs folder.`;
    pending.resolve(lost(batch, 0, { code: "Log_not_found", message }));
  }

  async close(): Promise<void> {
    const { client, queue } = this;
    this.stop.abort();
    if (client.status === "ready")
      await briefly(
        Promise.all([leave(client, this.self), ...Array.from(this.pending.keys(), (id) => queue.remove(id))]),
      );
    client.disconnect();
    await briefly(queue.close());
  }
}
