import type { LogReader } from "@sd-logic/log/internal";
import { printable } from "@sd-logic/show/text";
import { withLogs } from "../load/logs.js";
import { lastTick, noSuchTick } from "../load/ticks.js";
import { BadCall } from "../output/exit.js";
import { print } from "../output/print.js";
import { partsOf } from "./parts.js";

export interface TimelineFlags {
  readonly from?: number;
  readonly to?: number;
  readonly depth?: number;
}

/** Lines are printed as they are found, so a longer change pushes its reason to the right. */
const CHANGE_WIDTH = 30;

async function* linesOf(log: LogReader, from: number, to: number, depth: number): AsyncGenerator<string> {
  const { periodMs, firstTick } = log.header;
  const partsOn = partsOf(log.header, depth);
  const digits = periodMs % 10 === 0 ? 2 : Number.isInteger(periodMs) ? 3 : 6;
  const timeOf = (tick: number): string => `${((tick * periodMs) / 1000).toFixed(digits)} s`;
  const tickWidth = Math.max("tick".length, String(to).length);
  let labelWidth = "behaviour".length;
  function line(tick: string, time: string, label: string, change: string, reason: string): string {
    const when = [tick.padStart(tickWidth), ...(periodMs > 0 ? [time.padStart(timeOf(to).length)] : [])];
    const cells = [...when, label.padEnd(labelWidth), printable(change).padEnd(CHANGE_WIDTH), printable(reason)];
    return `${cells.join("  ").trimEnd()}\n`;
  }

  // The tick before tells where each behaviour came from.
  for await (const { tick, values, failure } of log.ticks({ from: Math.max(firstTick, from - 1), to })) {
    const parts = partsOn(values);
    if (tick === from) {
      for (const { labels } of parts)
        for (const { length } of labels.values()) labelWidth = Math.max(labelWidth, length);
      yield line("tick", "time", "behaviour", "change", "reason");
    }
    for (const { tracker, labels } of parts) {
      for (const { node, move, reason } of tracker.changesOn(tick, values, tick === from)) {
        const label = labels.get(node.name);
        if (label !== undefined && tick >= from) yield line(String(tick), timeOf(tick), label, move, reason);
      }
    }
    if (failure) yield `${printable(`Tick ${tick} failed: ${failure.message}`)}\n`;
  }
}

export async function timeline(path: string, { from, to = Infinity, depth = Infinity }: TimelineFlags): Promise<void> {
  await withLogs([path], undefined, async (logs) => {
    const log = logs[0] as LogReader;
    const first = from ?? log.header.firstTick;
    if (!log.header.nodes.some((node) => node.chart || node.members?.nodes.some(({ chart }) => chart)))
      throw new BadCall(`${path} has no behaviour, such as states or a sequence, and so no changes of state.`);
    const last = await lastTick(log);
    if (first < log.header.firstTick || first > last) throw await noSuchTick(log, first);
    if (to < first) throw new BadCall(`--to ${to} is before the first tick to list, which is ${first}.`);
    await print(linesOf(log, first, Math.min(to, last), depth));
  });
}
