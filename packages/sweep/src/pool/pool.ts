import { availableParallelism } from "node:os";
import { type Batch, type BatchResult, lost, type Runner } from "../batch.js";
import { FAULTS } from "../case.js";
import { loadFailure, refusal } from "../errors.js";
import type { SweepOptions } from "../options.js";
import { HostCrash, HostProcess } from "./host-process.js";
import { type Answers, type Check, type Description, HOST_VARIABLE, type HostSettings, type Task } from "./messages.js";

export const MEMORY_MB = 1024;

export type PoolOptions = Pick<SweepOptions, "model" | "threads" | "memoryMb">;

/** Runs a model's cases on this machine's cores, whatever they do to a thread or a process. */
export class Pool implements Runner {
  readonly threads: number;
  /** Each thread has its next batch waiting. */
  readonly slots: number;
  private readonly settings: HostSettings;
  /** `alone` runs the batches that `main` had when it died, one at a time, to find the case that did it. */
  private readonly hosts: { main?: HostProcess; alone?: HostProcess } = {};
  private reruns: Promise<unknown> = Promise.resolve();
  private fingerprint = "";
  private closed = false;

  constructor(
    private readonly file: string,
    { model, threads = availableParallelism(), memoryMb = MEMORY_MB }: PoolOptions,
  ) {
    if (process.env[HOST_VARIABLE])
      throw refusal("the model's file starts a sweep as it loads. Move the model to a file of its own.");
    this.settings = { file, model, threads, memoryMb };
    this.threads = threads;
    this.slots = 2 * threads;
  }

  private async ask<T extends Task>(which: "main" | "alone", task: T): Promise<Answers[T["is"]]> {
    if (this.closed) throw new Error("The pool is closed.");
    if (!this.hosts[which]?.alive)
      this.hosts[which] = new HostProcess(which === "main" ? this.settings : { ...this.settings, threads: 1 });
    return this.hosts[which].ask(task);
  }

  private failedToLoad(error: unknown): never {
    if (!(error instanceof HostCrash)) throw error;
    throw loadFailure(
      `the process that loads ${this.file} ${error.outOfMemory ? "ran out of memory" : `ended (${error.message})`}.`,
    );
  }

  /** Loads the model. Batches then run on that code or not at all. */
  async describe(): Promise<Description> {
    const description = await this.ask("main", { is: "describe" }).catch((error) => this.failedToLoad(error));
    this.fingerprint = description.fingerprint;
    return description;
  }

  /** Refuses settings that the model cannot run with. */
  async check(check: Check): Promise<void> {
    await this.ask("main", { is: "check", check }).catch((error) => this.failedToLoad(error));
  }

  async run(batch: Batch): Promise<BatchResult> {
    try {
      return await this.ask("main", { is: "batch", batch, fingerprint: this.fingerprint, marked: false });
    } catch (error) {
      if (!(error instanceof HostCrash)) throw error;
      const rerun = this.reruns.then(() => this.runAlone(batch));
      this.reruns = rerun.catch(() => {});
      return rerun;
    }
  }

  private async runAlone(batch: Batch): Promise<BatchResult> {
    try {
      // The first try has begun the log already.
      const again = { ...batch, record: undefined };
      return await this.ask("alone", { is: "batch", batch: again, fingerprint: this.fingerprint, marked: true });
    } catch (error) {
      if (!(error instanceof HostCrash) || error.index === undefined || this.closed) return this.failedToLoad(error);
      const fault = error.outOfMemory
        ? FAULTS.outOfMemory()
        : FAULTS.exited(`the case ended its process (${error.message})`);
      return lost(batch, error.index, fault);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(Object.values(this.hosts).map((host) => host.close()));
  }
}
