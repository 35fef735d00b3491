// Notices that a recorder's clock was set back: a topic's messages, in order of time, are then not in order of writing.
import { seconds } from "./text.js";

/** A recorder's threads may write messages a little out of order. */
const TOLERANCE_NS = 1_000_000_000n;

interface Stamp {
  readonly time: bigint;
  /** It grows in the order of writing. */
  readonly position: number;
}

/** Watches one topic. */
export class ClockReversal {
  /** The last to be written of the messages so far, and one that came ahead of some that were written before it. */
  private newest: Stamp | undefined;
  private early: Stamp | undefined;

  /** Takes the next message by time. If that shows a reversal, it says how. */
  check(message: Stamp): string | undefined {
    if (!this.newest || message.position > this.newest.position) {
      this.newest = message;
      return undefined;
    }
    if (!this.early || message.position > this.early.position) this.early = this.newest;
    if (message.time - this.early.time <= TOLERANCE_NS) return undefined;
    return `the message at ${seconds(this.early.time)} was written after the one at ${seconds(message.time)}`;
  }
}
