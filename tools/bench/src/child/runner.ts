// One contestant in a process of its own, so that none shapes how V8 compiles another. It does as its parent asks.
import { pathToFileURL } from "node:url";
import { GCProfiler, getHeapStatistics } from "node:v8";

/** The default export of a contestant's module. */
export interface Runner {
  /** Runs that many more ticks. It may give the milliseconds that they took, to leave out its set-up. */
  run(ticks: number): undefined | Promise<number | undefined>;
  /** Every dimension's value. */
  values(): unknown[];
}

const runner: Runner = (await import(pathToFileURL(process.argv[2] as string).href)).default;

function settledMemory(): number {
  for (let i = 0; i < 3; i++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Each runs some ticks, and answers a question about them. */
const QUESTIONS = {
  async values(ticks: number): Promise<unknown[]> {
    await runner.run(ticks);
    return runner.values();
  },

  async ms(ticks: number): Promise<number> {
    const began = performance.now();
    return (await runner.run(ticks)) ?? performance.now() - began;
  },

  /** Bytes allocated: what the heap has gained, and all that was collected meanwhile. */
  async allocated(ticks: number): Promise<number> {
    const profiler = new GCProfiler();
    profiler.start();
    const before = getHeapStatistics().used_heap_size;
    await runner.run(ticks);
    let bytes = getHeapStatistics().used_heap_size - before;
    for (const { beforeGC, afterGC } of profiler.stop().statistics)
      bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
    return bytes;
  },

  /** Bytes that stay in use. */
  async growth(ticks: number): Promise<number> {
    const before = settledMemory();
    await runner.run(ticks);
    return settledMemory() - before;
  },
};

export type Questions = typeof QUESTIONS;

process.on("message", async ([question, ticks]: [keyof Questions, number]) => {
  process.send?.(await QUESTIONS[question](ticks));
});
process.send?.("ready");
