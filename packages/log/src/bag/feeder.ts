import type { Engine } from "@sd-logic/core/internal";
import { ClockReversal } from "./clock-reversal.js";
import type { FedBridge } from "./fed-bridge.js";
import { inOrder, type Merged, type Selection } from "./merge.js";
import { quoted } from "./text.js";
import type { Timeline } from "./timeline.js";
import type { Played } from "./topics.js";

/** Gives each tick of a machine the messages up to its time. */
export class Feeder {
  private readonly messages: AsyncGenerator<Merged<Played>, void>;
  private next: Merged<Played> | undefined;
  /** The time of `next` in the run, in nanoseconds. */
  private nextAt = Infinity;
  /** By topic, until one has been warned of. */
  private readonly reversals: Map<string, ClockReversal>;

  constructor(
    selections: readonly Selection<Played>[],
    private readonly timeline: Timeline,
    private readonly bridges: ReadonlyMap<string, FedBridge>,
    private readonly engine: Engine,
    private readonly warn: (message: string) => void,
  ) {
    this.messages = inOrder(selections, ({ first, last }) => timeline.overlaps(first, last));
    this.reversals = new Map([...bridges.keys()].map((topic) => [topic, new ClockReversal()]));
  }

  private timeOf(tick: number): number {
    return Math.round(tick * this.engine.settings.periodMs * 1e6);
  }

  private isDue(): boolean {
    return this.nextAt <= this.timeOf(this.engine.tick);
  }

  /** Whether the ticks so far have taken all that is played. Ask after each tick. */
  hasEnded(): boolean {
    let ended = this.timeOf(this.engine.tick - 1) >= this.timeline.end;
    for (const fed of this.bridges.values()) ended = fed.isTaken() && ended;
    return ended;
  }

  private async advance(): Promise<void> {
    do {
      this.next = (await this.messages.next()).value ?? undefined;
      this.nextAt = this.next ? this.timeline.timeOf(this.next.time) : Infinity;
    } while (this.nextAt < 0);
    if (this.nextAt > this.timeline.end) this.nextAt = Infinity;
  }

  /** Pushes the first tick's messages. */
  async start(): Promise<void> {
    await this.advance();
    await this.feed();
  }

  /** Pushes the next tick's messages. It gives a promise if there are any. */
  feed(): Promise<void> | undefined {
    return this.isDue() ? this.pushDue() : undefined;
  }

  private checkOrder(message: Merged<Played>): void {
    const { topic, path } = message.channel;
    const reversal = this.reversals.get(topic)?.check(message);
    if (!reversal) return;
    this.reversals.clear();
    this.warn(
      `The clock of ${path} may have been set back: on ${quoted(topic)}, ${reversal}. Messages are played by their times, and not in the order in which they were recorded.`,
    );
  }

  private async pushDue(): Promise<void> {
    while (this.next && this.isDue()) {
      const { next, nextAt, engine } = this;
      this.checkOrder(next);
      const fed = this.bridges.get(next.channel.topic) as FedBridge;
      fed.push(await next.channel.decode(next), () => (this.timeOf(engine.tick) - nextAt) / 1e6);
      await this.advance();
    }
  }

  async close(): Promise<void> {
    await this.messages.return();
  }
}
