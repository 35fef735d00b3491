// Feeds the open pages. A new one gets the recent frames first, so a reload loses nothing.
import type { Json } from "@sd-logic/core/internal";
import type { Frame, Progress } from "../messages.js";
import { Recent } from "../recent.js";
import type { Client } from "./client.js";

const BATCH_MS = 50;

/** How many of the latest overruns are marked on the plots. */
const MAX_MARKS = 100;

const messageOf = (frames: readonly string[]): string => `{"op":"frames","frames":[${frames.join()}]}`;

export class Pages {
  /** Each page, and the last progress that it was sent. */
  readonly #clients = new Map<Client, Progress | undefined>();
  readonly #sent = new Recent<string>();
  readonly #waiting = new Recent<string>();
  #progress: Progress | undefined;
  #overrunTicks: number[] = [];

  constructor() {
    setInterval(() => this.#flush(), BATCH_MS);
  }

  serve(client: Client): void {
    this.#clients.set(client, undefined);
    client.onClose(() => this.#clients.delete(client));
    client.send(messageOf(this.#sent.frames));
  }

  add(frame: Frame<Json>): void {
    const text = JSON.stringify(frame);
    this.#waiting.add(text, text.length);
  }

  report(progress: Progress): void {
    const { tick } = progress.lastOverrun ?? {};
    if (tick !== undefined && tick !== this.#overrunTicks.at(-1))
      this.#overrunTicks = [...this.#overrunTicks, tick].slice(-MAX_MARKS);
    this.#progress = progress;
    if (progress.ended) this.#flush();
  }

  #flush(): void {
    const frames = this.#waiting.moveTo(this.#sent);
    const progress = this.#progress;
    let message: string | undefined;
    for (const [client, known] of this.#clients) {
      if (client.isBehind && !progress?.ended) continue;
      message ??= messageOf(frames);
      if (frames.length > 0) client.send(message);
      if (known !== progress) client.send({ op: "progress", progress, overrunTicks: this.#overrunTicks });
      this.#clients.set(client, progress);
    }
  }
}
