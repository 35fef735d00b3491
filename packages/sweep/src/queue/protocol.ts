// What sweeps and workers agree on. Each version of the code has a queue of its own, so a worker is never
// handed a job that it would have to refuse, and a fleet may run several.
import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import manifest from "../../../../package.json" with { type: "json" };
import type { Batch, BatchResult, Settings } from "../batch.js";
import type { Case } from "../case.js";

/** Begins every key. The braces put them all in one slot of a cluster, as BullMQ's scripts need. */
export const PREFIX = "sd-logic:{queue}";

/** Names a model's code, with the library that runs it. It is also the name of the queue. */
export const codeOf = (fingerprint: string): string =>
  createHash("sha256").update(`${manifest.version} ${fingerprint}`).digest("hex").slice(0, 16);

export interface JobData {
  readonly code: string;
  readonly settings: Settings;
  readonly cases: readonly Case[];
  readonly search?: Batch["search"];
}

/** A worker that lacks the log of a job's first case gives its own id. */
export type JobResult =
  { readonly part: BatchResult; readonly host: string; readonly engine: string } | { readonly lacking: string };

export interface Member {
  readonly id: string;
  readonly role: "sweep" | "worker";
  readonly code: string;
  readonly threads: number;
}

export const HEARTBEAT_MS = 500;
const GONE_MS = 5000;
const MEMBERS = `${PREFIX}:members`;

/** Says that `self` is here, and gives all who have lately said so. Only the server's clock counts. */
export async function heartbeat(client: Redis, self: Member): Promise<Member[]> {
  const [seconds, micros] = await client.time();
  const now = Number(seconds) * 1000 + Number(micros) / 1000;
  const [members] = await Promise.all([
    client.zrangebyscore(MEMBERS, now - GONE_MS, "+inf"),
    client.zadd(MEMBERS, now, JSON.stringify(self)),
    client.zremrangebyscore(MEMBERS, "-inf", now - GONE_MS),
    client.pexpire(MEMBERS, 2 * GONE_MS),
  ]);
  return members.map((member) => JSON.parse(member) as Member);
}

export const leave = (client: Redis, self: Member): Promise<unknown> => client.zrem(MEMBERS, JSON.stringify(self));
