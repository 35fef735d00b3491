// A machine's ring buffers as an `Rsh`, made on request.
import { declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { type Binding, Rs, stateOf } from "../state/rs.js";
import { History, lengthsOf } from "../state/rsh.js";
import type { Track } from "../state/track.js";
import type { Column, Plan } from "./plan.js";

/** Makes a machine's rings into the `Rsh` whose current state is that of `tick`. Tick -1 gives an empty one. */
export type HistoryReader = (tick: number) => History;

/** `read` gives `ABSENT` for a value that is not there. Asked on each tick, it extends its last answer instead of starting over. */
export function historyReaderOf(plan: Plan, read: (column: Column, tick: number) => unknown): HistoryReader {
  const columns = (): Column[] => [...plan.columns.values()].filter(({ sd }) => !declarationOf(sd).internal);
  /** The past of some tick, with an empty current state. */
  let past: History | undefined;

  function stateAt(tick: number): Rs {
    const bindings = columns().map((column): Binding => [column.sd, read(column, tick)]);
    return stateOf(bindings.filter(([, value]) => value !== ABSENT));
  }

  function rebuild(tick: number): History {
    const lengths = new Map<string, number>();
    const tracks = new Map<string, Track>();
    for (const column of columns()) {
      const { name } = column.sd;
      const end = Math.min(tick, column.depth);
      const log = Array.from({ length: end }, (_, i) => read(column, tick - end + i));
      lengths.set(name, column.depth + 1);
      tracks.set(name, { sd: column.sd, log, end });
    }
    return new History(lengthsOf(lengths, 1), tick, Rs.empty, tracks);
  }

  return (tick) => {
    if (tick < 0) return rebuild(0);
    if (!past || past.tick > tick || tick - past.tick >= past.length()) past = rebuild(tick);
    while (past.tick < tick) past = past.use(stateAt(past.tick)).addEmptyState();
    return past.use(stateAt(tick));
  };
}
