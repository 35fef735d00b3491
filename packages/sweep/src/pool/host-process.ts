import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { loadFailure, refusal } from "../errors.js";
import { type Answers, HOST_VARIABLE, type HostSettings, lastMark, type Reply, type Task } from "./messages.js";

/** How much is kept of what the host wrote to its standard error. V8's report is a tenth of it. */
const TAIL = 65_536;
/** How long to wait for a dead host's pipes, which a process that the model started may hold open. */
const DRAIN_MS = 250;

/** The host died while it had a request. */
export class HostCrash extends Error {
  constructor(
    how: string,
    readonly outOfMemory: boolean,
    /** The case that a marked batch was on. */
    readonly index: number | undefined,
  ) {
    super(how);
  }
}

const programPath = (): string =>
  join(dirname(createRequire(import.meta.url).resolve("sd-logic/package.json")), "dist/sweep-pool/host.js");

/** One life of host.ts. */
export class HostProcess {
  alive = true;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private readonly waiting = new Map<number, { resolve(answer: never): void; reject(error: Error): void }>();
  private requests = 0;
  private tail = "";

  constructor(settings: HostSettings) {
    this.child = fork(programPath(), [JSON.stringify(settings)], {
      execArgv: [],
      env: { ...process.env, [HOST_VARIABLE]: "1" },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      // Ctrl-C is for the sweep to handle. The host ends when the sweep does, however that is.
      detached: process.platform !== "win32",
    });
    const { child } = this;
    child.stdout?.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    child.stderr?.on("data", (chunk: Buffer) => {
      this.tail = (this.tail + chunk.toString()).slice(-TAIL);
    });
    child.on("message", (reply: Reply) => {
      const asker = this.waiting.get(reply.id);
      this.waiting.delete(reply.id);
      if ("refused" in reply) asker?.reject((reply.loading ? loadFailure : refusal)(reply.refused));
      else asker?.resolve(reply.answer as never);
    });
    this.ended = new Promise<string>((resolve) => {
      child.on("error", ({ message }) => resolve(message));
      child.on("exit", (status, signal) => {
        const how = signal ?? `status ${status}`;
        const timer = setTimeout(resolve, DRAIN_MS, how);
        child.on("close", () => {
          clearTimeout(timer);
          resolve(how);
        });
      });
    }).then((how) => this.onExit(how));
  }

  private onExit(how: string): void {
    this.alive = false;
    for (const stream of [this.child.stdout, this.child.stderr]) stream?.destroy();
    const outOfMemory = /out of memory|invalid (size|array length|table size)/i.test(this.tail);
    for (const [id, { reject }] of this.waiting) reject(new HostCrash(how, outOfMemory, lastMark(this.tail, id)));
    this.waiting.clear();
  }

  ask<T extends Task>(task: T): Promise<Answers[T["is"]]> {
    const id = this.requests++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      // If it cannot be sent, the host is dying, and `onExit` answers.
      this.child.send({ id, task }, () => {});
    });
  }

  close(): Promise<void> {
    this.child.kill("SIGKILL");
    return this.ended;
  }
}
