import type { Engine } from "@sd-logic/core/internal";
import { invalidLog } from "../errors.js";
import type { FedBridge } from "./fed-bridge.js";
import type { FileIndex } from "./file-index.js";
import { inOrder, type Selection } from "./merge.js";
import type { RawMessage } from "./records.js";
import { type Played, seconds } from "./topics.js";

type Message = RawMessage & { readonly channel: Played };

/** More ticks than any recording has. A bag that would take them has a clock that was set while it was recorded. */
const MAX_TICKS = 1e9;

/** The times of a bag's first and last messages, on any topic. */
function spanOf(path: string, files: readonly FileIndex[]): [first: bigint, last: bigint] {
  const times = files.flatMap(({ blocks }) => blocks.flatMap(({ first, last }) => [first, last]));
  if (times.length === 0) throw invalidLog(`${path} holds no messages.`);
  const sorted = BigUint64Array.from(times).sort();
  return [sorted[0] as bigint, sorted.at(-1) as bigint];
}

/** Gives each tick of a machine the messages up to its time. Tick 0 is at the bag's first message. */
export class Feeder {
  private readonly messages: AsyncGenerator<Message, void>;
  private next: Message | undefined;
  private readonly origin: bigint;
  /** The nanoseconds from the first message to the last. */
  private readonly length: number;

  constructor(
    path: string,
    selections: readonly Selection<Played>[],
    private readonly bridges: ReadonlyMap<string, FedBridge>,
    private readonly engine: Engine,
  ) {
    const files = selections.map(({ file }) => file);
    const [first, last] = spanOf(path, files);
    this.origin = first;
    this.length = Number(last - first);
    if (this.length > this.timeOf(MAX_TICKS))
      throw invalidLog(
        `${path} has messages from ${seconds(first)} to ${seconds(last)}, which is over a billion ticks. Its clock may have jumped. Cut out the part to play.`,
      );
    this.messages = inOrder(selections);
  }

  /** In nanoseconds from the first message. */
  private timeOf(tick: number): number {
    return Math.round(tick * this.engine.settings.periodMs * 1e6);
  }

  private isDue(): boolean {
    return this.next !== undefined && Number(this.next.time - this.origin) <= this.timeOf(this.engine.tick);
  }

  /** Whether the ticks so far have taken the whole bag. Ask after each tick. */
  hasEnded(): boolean {
    let ended = this.timeOf(this.engine.tick - 1) >= this.length;
    for (const fed of this.bridges.values()) ended = fed.isTaken() && ended;
    return ended;
  }

  /** Pushes the first tick's messages. */
  async start(): Promise<void> {
    this.next = (await this.messages.next()).value ?? undefined;
    await this.feed();
  }

  /** Pushes the next tick's messages. It gives a promise if there are any. */
  feed(): Promise<void> | undefined {
    return this.isDue() ? this.pushDue() : undefined;
  }

  private async pushDue(): Promise<void> {
    const { engine } = this;
    while (this.next && this.isDue()) {
      const { channel, time } = this.next;
      const fed = this.bridges.get(channel.topic) as FedBridge;
      const at = Number(time - this.origin);
      fed.push(channel.decode(this.next), () => (this.timeOf(engine.tick) - at) / 1e6);
      this.next = (await this.messages.next()).value ?? undefined;
    }
  }

  async close(): Promise<void> {
    await this.messages.return();
  }
}
