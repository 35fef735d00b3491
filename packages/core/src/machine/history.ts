import { ABSENT } from "../dimension/source.js";
import { type Binding, Rs, stateOf } from "../state/rs.js";
import { History, lengthsOf } from "../state/rsh.js";
import type { Column, Plan } from "./plan.js";

/** Makes a machine's rings into `Rsh` values. Asked on each tick, it extends its last answer instead of starting over. */
export class Historian {
  /** The past of some tick, with an empty current state. */
  private past: History | undefined;

  /** `read` gives `ABSENT` for a value that is not there. */
  constructor(
    private readonly plan: Plan,
    private readonly read: (column: Column, tick: number) => unknown,
  ) {}

  private stateAt(tick: number): Rs {
    const bindings = Array.from(this.plan.columns.values(), (column): Binding => [column.sd, this.read(column, tick)]);
    return stateOf(bindings.filter(([, value]) => value !== ABSENT));
  }

  private rebuild(tick: number): History {
    const columns = [...this.plan.columns];
    const tracks = columns.map(([name, column]) => {
      const end = Math.min(tick, column.depth);
      return [
        name,
        { sd: column.sd, end, log: Array.from({ length: end }, (_, i) => this.read(column, tick - end + i)) },
      ] as const;
    });
    const lengths = lengthsOf(new Map(columns.map(([name, { depth }]) => [name, depth + 1])), 1);
    return new History(lengths, tick, Rs.empty, new Map(tracks));
  }

  /** The history whose current state is that of `tick`. */
  at(tick: number): History {
    let past = this.past;
    if (!past || past.tick > tick || tick - past.tick >= past.length()) past = this.rebuild(tick);
    while (past.tick < tick) past = past.use(this.stateAt(past.tick)).addEmptyState();
    this.past = past;
    return past.use(this.stateAt(tick));
  }
}
