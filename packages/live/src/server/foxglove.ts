// The topic /ticks, in version 1 of the Foxglove WebSocket protocol: github.com/foxglove/ws-protocol, docs/spec.md.
import { randomUUID } from "node:crypto";
import { isObject, type Json } from "@sd-logic/core/internal";
import { SCHEMA_NAME, TOPIC, timeOf } from "@sd-logic/log/constants";
import { Plot } from "@sd-logic/log/write/plot";
import type { Frame, Progress, Setup } from "../messages.js";
import { type Client, LEVEL, listIn } from "./client.js";

/** Foxglove's own servers have gone over to the second name, and the messages here are the same under it. */
export const FOXGLOVE_PROTOCOLS: readonly string[] = ["foxglove.websocket.v1", "foxglove.sdk.v1"];

const OPCODE = { message: 1, time: 2 };

/** The most times that the schema changes. What shows up after that is not sent. */
const MAX_CHANNELS = 256;

/** How much is kept for a subscriber while it changes to a new channel. Past that, it is taken to have left. */
const MAX_HELD_BYTES = 1 << 20;

interface Message {
  readonly nanoseconds: bigint;
  readonly payload: Buffer;
}

function send(client: Client, subscription: number, { nanoseconds, payload }: Message): void {
  const [time, head] = [Buffer.alloc(9, OPCODE.time), Buffer.alloc(13, OPCODE.message)];
  time.writeBigUInt64LE(BigInt.asUintN(64, nanoseconds), 1);
  head.writeUInt32LE(subscription, 1);
  time.copy(head, 5, 1);
  client.send(time);
  client.send(Buffer.concat([head, payload]));
}

const isId = (value: unknown): value is number => typeof value === "number" && value >>> 0 === value;
const isSubscription = (entry: unknown): entry is { id: number; channelId: number } =>
  isObject(entry) && isId(entry.id) && isId(entry.channelId);

export class Foxglove {
  readonly #session = randomUUID();
  readonly #plots: readonly { index: number; name: string; unit: string | undefined; plot: Plot }[];
  /** Each client, and the id of its subscription. */
  readonly #clients = new Map<Client, number | undefined>();
  /** For each subscriber whose channel was withdrawn, the ticks since. The first holds the new shape. */
  readonly #held = new Map<Client, { readonly messages: Message[]; bytes: number }>();
  /** A channel's schema is fixed, so a value of a new shape brings a new channel. */
  #channel = 1;
  #failure: string | undefined;

  constructor(private readonly setup: Setup) {
    this.#plots = setup.fields.flatMap(({ name, unit, kind, internal }, index) =>
      internal ? [] : { index, name, unit, plot: new Plot(kind) },
    );
  }

  serve(client: Client): void {
    const clients = this.#clients;
    clients.set(client, undefined);
    client.onClose(() => {
      clients.delete(client);
      this.#held.delete(client);
    });
    client.on("subscribe", (request) => {
      for (const { id, channelId } of listIn(request, "subscriptions", isSubscription)) {
        // The news of a newer channel is on its way to the client.
        if (channelId > 0 && channelId < this.#channel) continue;
        if (channelId !== this.#channel) throw new Error(`there is no channel ${channelId}.`);
        if (clients.get(client) !== undefined) throw new Error("a client may subscribe to a channel only once.");
        clients.set(client, id);
        for (const message of this.#held.get(client)?.messages ?? []) send(client, id, message);
        this.#held.delete(client);
      }
    });
    client.on("unsubscribe", (request) => {
      if (listIn(request, "subscriptionIds", isId).some((id) => id === clients.get(client)))
        clients.set(client, undefined);
    });
    const capabilities = ["parameters", "parametersSubscribe", "time"];
    client.send({ op: "serverInfo", name: `sd-logic: ${this.setup.title}`, capabilities, sessionId: this.#session });
    client.send(this.#advertisement());
  }

  add({ tick, values, absent }: Frame<Json>): void {
    const missing = new Set(absent);
    const present = this.#plots.filter(({ index }) => !missing.has(index));
    const shown = present.map(({ index, name, plot }) => [
      name,
      plot.show(values[index] as Json, this.#channel < MAX_CHANNELS),
    ]);
    if (present.some(({ plot }) => plot.grew)) this.#renew();

    let message: Message | undefined;
    for (const [client, subscription] of this.#clients) {
      const held = this.#held.get(client);
      if (!held && (subscription === undefined || client.isBehind)) continue;
      message ??= {
        // As in a log, time is counted in ticks.
        nanoseconds: BigInt(timeOf(tick, this.setup.periodMs)),
        payload: Buffer.from(JSON.stringify({ tick, values: Object.fromEntries(shown) })),
      };
      if (!held) send(client, subscription as number, message);
      else if (held.bytes > MAX_HELD_BYTES) this.#held.delete(client);
      else {
        held.messages.push(message);
        held.bytes += message.payload.length;
      }
    }
  }

  report({ failure, ended }: Progress): void {
    for (const client of this.#clients.keys()) {
      if (failure !== undefined && failure !== this.#failure && !client.isBehind) client.tell(LEVEL.error, failure);
      if (ended) client.tell(LEVEL.info, "The run has ended.");
    }
    this.#failure = failure;
  }

  #renew(): void {
    const channelIds = [this.#channel++];
    for (const [client, subscription] of this.#clients) {
      if (subscription !== undefined) this.#held.set(client, { messages: [], bytes: 0 });
      this.#clients.set(client, undefined);
      client.send({ op: "unadvertise", channelIds });
      client.send(this.#advertisement());
    }
  }

  #advertisement(): object {
    const fields = this.#plots.flatMap(({ name, unit, plot }) => {
      const schema = plot.schema() as Record<string, Json> | undefined;
      return schema ? [[name, { ...schema, description: unit }]] : [];
    });
    const values = { type: "object", properties: Object.fromEntries(fields) };
    const schema = JSON.stringify({ type: "object", properties: { tick: { type: "integer" }, values } });
    const channel = { id: this.#channel, topic: TOPIC, encoding: "json", schemaEncoding: "jsonschema" };
    // Lichtblick keeps the first definition that a connection gives a name.
    const schemaName = this.#channel > 1 ? `${SCHEMA_NAME}${this.#channel}` : SCHEMA_NAME;
    return { op: "advertise", channels: [{ ...channel, schemaName, schema }] };
  }
}
