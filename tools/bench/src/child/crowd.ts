// Prints what a model of many members costs: its tick, its memory and a fork.
import { pathToFileURL } from "node:url";
import type { SeqModel } from "sd-logic";

export interface CrowdCost {
  tickMs: number;
  /** What a running machine holds. */
  bytes: number;
  forkMs: number;
}

function settledMemory(): number {
  for (let i = 0; i < 3; i++) globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/** The mean time of `work`, in the quickest of some rounds. */
function timeOf(work: () => unknown): number {
  let best = Infinity;
  for (let round = 0; round < 8; round++) {
    const began = performance.now();
    let runs = 0;
    for (; performance.now() - began < 150; runs++) work();
    best = Math.min(best, (performance.now() - began) / runs);
  }
  return best;
}

const model: SeqModel = (await import(pathToFileURL(process.argv[2] as string).href)).default;
const machine = model.start();
const tickMs = timeOf(() => machine.tick());
const forkMs = timeOf(() => machine.fork());
const before = settledMemory();
const other = model.start();
while (other.ticks < 20) other.tick();
const bytes = settledMemory() - before;
// Both machines stay in use until here.
other.tick();
machine.tick();
console.log(JSON.stringify({ tickMs, bytes, forkMs } satisfies CrowdCost));
