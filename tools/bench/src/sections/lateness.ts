import type { Timeline } from "../child/lateness.js";
import type { Project } from "../project.js";
import { quantile, table, whole } from "../report.js";

const SECONDS = 5;

function rowOf(project: Project, hz: number, driver: string): string[] {
  const periodMs = 1000 / hz;
  const { startsMs, cpuMs } = project.ask<Timeline>("lateness", driver, `${periodMs}`, `${hz * SECONDS}`);
  // The first tick of a run also generates its code.
  const starts = startsMs.slice(1);
  const lateMs = starts.slice(1).map((start, i) => start - (starts[i] as number) - periodMs);
  const driftMs = lateMs.reduce((sum, ms) => sum + ms, 0);
  const sizes = [0.5, 0.99, 1].map((share) => quantile(lateMs.map(Math.abs), share));
  const busy = cpuMs / (SECONDS * 1000 + driftMs);
  return [
    `${whole(hz)} Hz`,
    `\`${driver}\``,
    ...[...sizes, driftMs].map((ms) => ms.toFixed(3)),
    `${whole(100 * busy)}%`,
  ];
}

/** How far each tick is from one period after the last, and how that adds up. */
export function lateness(project: Project): void {
  table(
    `Lateness over ${SECONDS} seconds`,
    ["Rate", "Loop", "Median, ms", "99th percentile, ms", "Worst, ms", "Drift, ms", "Use of a core"],
    [100, 1000].flatMap((hz) => ["run", "setInterval"].map((driver) => rowOf(project, hz, driver))),
  );
}
