// What generated code and the interpreter need of a machine.
import type { WritableFrame } from "../lang/frame.js";
import type { View } from "../lang/view.js";
import type { Store } from "./store.js";

/** What the functions of a tick use of an engine. */
export interface RingFrame extends WritableFrame {
  /** The index of the running step, or -1 between ticks. */
  at: number;
  readonly store: Store;
  /** By the index of a step. */
  readonly views: readonly View[];
  /** How often the steps within branches have run, by the index of the first of each stretch. */
  readonly runs: Int32Array;
  /** Ends the timing of the running step. */
  lap(): void;
}
