// A connection to the queue's server. It outlasts a restart or a failover, and otherwise ends with the reason.
import type { QueueOptions } from "bullmq";
import type { Redis } from "ioredis";
import { refusal } from "../errors.js";
import { isRefusal, Outage } from "./outage.js";
import { heartbeat, type Member, PREFIX } from "./protocol.js";
import type { Server } from "./server.js";

const RETRY_MS = 500;
/** A connection that owes an answer for this long is dropped, since its server may have been replaced. */
const SILENCE_MS = 10_000;

/** What a primary says once it has been made a replica. The address may lead to the new primary by now. */
const DEMOTED = /\b(READONLY|MASTERDOWN|UNBLOCKED)\b/;

export interface Listener {
  warn(message: string): void;
  /** Hears why it is no use to go on. */
  giveUp(error: Error): void;
}

export class Connection {
  readonly client: Redis;
  private readonly outage = new Outage();
  /** The warnings of this outage. */
  private readonly said = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private readonly listener: Listener,
  ) {
    this.client = server.newClient({
      // Commands wait while it connects again.
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      connectTimeout: SILENCE_MS,
      socketTimeout: SILENCE_MS,
      // That check needs INFO, which an ordinary user is often denied.
      enableReadyCheck: false,
      reconnectOnError: (error) => {
        if (!DEMOTED.test(error.message)) return false;
        this.report(error);
        return 2;
      },
    });
    let isExplained = false;
    this.client.on("error", (error) => {
      isExplained = true;
      this.report(error);
    });
    this.client.on("close", () => {
      // The first may be a proxy that drops idle connections, or a restart, which the next error tells better.
      if (!isExplained) this.report(new Error("it closes the connection"), !this.outage.isOn);
      isExplained = false;
    });
  }

  /** For a queue or a worker of BullMQ. Its check of the version needs INFO too. */
  get bullOptions(): QueueOptions {
    return { connection: this.client, prefix: PREFIX, skipVersionCheck: true };
  }

  /** Takes any error of a command or of the connection. */
  report(thrown: unknown, isQuiet = false): void {
    if (this.isClosed) return;
    const { server, listener } = this;
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const reason = server.explain(error).replace(/\.$/, "");
    const waited = this.outage.failed(error);
    if (isRefusal(error)) this.giveUp(`${server.name} refuses the connection: ${reason}.`, error);
    else if (waited !== undefined) this.giveUp(`gave up on ${server.name} after ${waited} s: ${reason}.`, error);
    else if (!isQuiet) {
      const isReply = error.name === "ReplyError";
      // A reply's first word is its kind. The rest differs from one command to the next.
      const kind = isReply ? (reason.split(" ")[0] as string) : "unreachable";
      if (!this.said.has(kind))
        listener.warn(
          `${isReply ? `${server.name} says: ${reason}` : `cannot reach ${server.name} (${reason})`}. Trying again.`,
        );
      this.said.add(kind);
    }
  }

  private giveUp(message: string, error: Error): void {
    this.listener.giveUp(refusal(`${message}${this.server.adviceOn(error)}`));
  }

  /** Says that `self` is here, and gives all who have lately said so. */
  async heartbeat(self: Member): Promise<Member[]> {
    const members = await heartbeat(this.client, self);
    this.outage.worked();
    if (!this.outage.isOn && this.said.size > 0) {
      this.said.clear();
      this.listener.warn(`reached ${this.server.name}.`);
    }
    return members;
  }

  close(): void {
    this.isClosed = true;
    this.client.disconnect();
  }
}
