// Reads one or two logs side by side.
import type { LoggedTick, LogReader } from "@sd-logic/log/internal";
import type { TickRange } from "../thin/exact-ticks.js";

/** One tick of every run. */
export interface Row {
  readonly tick: number;
  readonly runs: readonly (LoggedTick | undefined)[];
}

/** Each tick in the range that any log has. Where none has some ticks, one empty row stands for them. */
export async function* rowsOf(logs: readonly LogReader[], [from, to]: TickRange): AsyncGenerator<Row> {
  const streams = logs.map((log) => log.ticks({ from, to }));
  const heads: (LoggedTick | undefined)[] = [];
  for (const stream of streams) heads.push((await stream.next()).value);
  let expected: number | undefined;
  for (;;) {
    const tick = Math.min(...heads.map((head) => head?.tick ?? Infinity));
    if (tick === Infinity) return;
    if (expected !== undefined && tick > expected) yield { tick: expected, runs: heads.map(() => undefined) };
    const runs = heads.map((head) => (head?.tick === tick ? head : undefined));
    yield { tick, runs };
    expected = tick + 1;
    for (const [run, stream] of streams.entries()) if (runs[run]) heads[run] = (await stream.next()).value;
  }
}
