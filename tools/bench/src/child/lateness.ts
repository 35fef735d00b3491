// Runs one loop in real time, and prints when each tick began.
import { model, output } from "sd-logic";

export interface Timeline {
  readonly startsMs: readonly number[];
  readonly cpuMs: number;
}

const [driver, period, count] = process.argv.slice(2);
const periodMs = Number(period);
const ticks = Number(count);
const startsMs: number[] = [];
const note = (): void => void startsMs.push(performance.now());

const byRun = (): Promise<unknown> =>
  model([output({ name: "note", requires: [], write: note })], { periodMs }).run({ ticks });

const byInterval = (): Promise<void> =>
  new Promise((resolve) => {
    const timer = setInterval(() => {
      note();
      if (startsMs.length < ticks) return;
      clearInterval(timer);
      resolve();
    }, periodMs);
  });

const before = process.cpuUsage();
await (driver === "run" ? byRun() : byInterval());
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ startsMs, cpuMs: (user + system) / 1000 } satisfies Timeline));
