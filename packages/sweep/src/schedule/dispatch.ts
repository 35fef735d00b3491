// Cuts the cases that are left into batches, and keeps a runner busy with them.
import type { Signal } from "@sd-logic/core/internal";
import type { Batch, BatchResult, Runner } from "../batch.js";
import type { Gap, ReorderBuffer } from "./reorder-buffer.js";

/** Long enough that sending a batch costs little, and short enough that losing one does too. */
const BATCH_MS = 150;
const MAX_BATCH = 5000;
/** How far the others may get ahead of a slow case. It bounds the outcomes that wait in memory. */
const MAX_AHEAD = 100_000;
/** How often to look whether the runner has more slots, as when a worker joins. */
const LOOK_MS = 100;

export interface Dispatch {
  readonly buffer: ReorderBuffer;
  readonly runner: Runner;
  readonly signal: Signal | undefined;
  batchOf(gap: Gap): Batch;
  /** Must add the part, which begins at the case `from`, to the buffer. */
  onPart(from: number, part: BatchResult): void;
}

/** Resolves when every case has an outcome, or on abort. No part is reported after that. */
export async function dispatch({ buffer, runner, signal, batchOf, onPart }: Dispatch): Promise<void> {
  const gaps = buffer.gaps();
  const settled: (() => void)[] = [];
  let running = 0;
  let size = 1;
  let wake = (): void => {};

  function giveBack(gap: Gap): void {
    if (gap[0] >= gap[1]) return;
    gaps.push(gap);
    gaps.sort((a, b) => a[0] - b[0]);
  }

  function receive([from, to]: Gap, part: BatchResult): void {
    const { offset, outcomes, ms } = part;
    running--;
    giveBack([from, from + offset]);
    giveBack([from + offset + outcomes.length, to]);
    // One quick case says little about the next thousand, so a batch grows by steps.
    if (ms !== undefined) size = Math.min(MAX_BATCH, 4 * size, Math.ceil((BATCH_MS * outcomes.length) / ms));
    onPart(from + offset, part);
  }

  function send([from, to]: Gap): void {
    // The last batches are small, so that all threads end together.
    const share = Math.ceil((buffer.total - buffer.finished) / (2 * runner.slots));
    const taken: Gap = [from, Math.min(to, from + Math.min(size, share))];
    giveBack([taken[1], to]);
    running++;
    const settle = (step: () => void): void => {
      settled.push(step);
      wake();
    };
    runner.run(batchOf(taken)).then(
      (part) => settle(() => receive(taken, part)),
      (error) =>
        settle(() => {
          throw error;
        }),
    );
  }

  const timer = setInterval(() => wake(), LOOK_MS);
  try {
    while (buffer.finished < buffer.total && !signal?.aborted) {
      while (running < runner.slots && gaps[0] && gaps[0][0] < buffer.next + MAX_AHEAD) send(gaps.shift() as Gap);
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
      for (const step of settled.splice(0)) step();
    }
  } finally {
    clearInterval(timer);
  }
}
