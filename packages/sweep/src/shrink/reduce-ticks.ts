// The passes for inputs that are replayed as they were: delta debugging over ticks, and then over sensors' values.
import { isDeepStrictEqual } from "node:util";
import { ABSENT } from "@sd-logic/core/internal";
import { admits, type Cell, type Input, type Row } from "./input-trace.js";
import { type Pass, type Reduction, sizesFor } from "./reduction.js";
import { plainest, Seen, simpler } from "./simpler-values.js";

interface Sensor {
  readonly input: Input;
  /** Its place in a row. */
  readonly cell: number;
  readonly seen: Seen;
}

/** Counters keep step with the ticks, so a short run may go only as a whole. */
const SHORT_RUN = 12;

export class TickReducer {
  private readonly sensors: readonly Sensor[];

  constructor(
    private readonly best: Reduction,
    inputs: readonly Input[],
    /** How many ticks bring all the model's rates back into step. */
    private readonly cycle: number,
  ) {
    this.sensors = inputs.flatMap((input, cell) =>
      input.source === "sensor" ? { input, cell, seen: new Seen() } : [],
    );
    for (const { cell, seen } of this.sensors) for (const row of best.trace) seen.add(row[cell]?.value);
  }

  /** Drops stretches of `size` ticks, trying one at every `step`. */
  private *drop(size: number, step: number): Pass {
    for (let from = 0; from < this.best.trace.length; ) if (!(yield* this.best.keepsWithout(from, size))) from += step;
  }

  /** Changes a sensor over the `size` ticks from `from`, if that changes anything and the world could give it. */
  private *edit(
    { input, cell }: Sensor,
    from: number,
    size: number,
    change: (value: unknown) => unknown,
  ): Pass<boolean> {
    const { trace } = this.best;
    let changed = false;
    const edited = trace.slice(from, from + size).map((row): Row => {
      const before = (row[cell] as Cell).value;
      const value = before === ABSENT ? before : change(before);
      if (isDeepStrictEqual(value, before) || !admits(input, value)) return row;
      changed = true;
      return row.with(cell, { value });
    });
    return changed && (yield* this.best.keeps([...trace.slice(0, from), ...edited, ...trace.slice(from + size)]));
  }

  /** Makes each sensor as plain as can be over stretches of `size` ticks. */
  private *blank(size: number): Pass {
    for (const sensor of this.sensors)
      for (let from = 0; from < this.best.trace.length; from += size)
        yield* this.edit(sensor, from, size, (value) => plainest(value, sensor.seen));
  }

  /** Simplifies one value for as long as that works. */
  private *refine(sensor: Sensor, at: number): Pass {
    for (let again = true; again && at < this.best.trace.length; ) {
      again = false;
      for (const value of simpler(this.best.trace[at]?.[sensor.cell]?.value, sensor.seen)) {
        again = yield* this.edit(sensor, at, 1, () => value);
        if (again) break;
      }
    }
  }

  *round(): Pass {
    const { best, cycle } = this;
    if (cycle > 1) for (const size of sizesFor(best.trace.length / cycle)) yield* this.drop(size * cycle, size * cycle);
    for (const size of sizesFor(best.trace.length)) {
      yield* this.drop(size, size);
      // A trace that will not get shorter should still get plainer, if time runs out.
      if (best.trace.length <= SHORT_RUN * size) yield* this.blank(size);
    }
    for (let size = 2; size <= SHORT_RUN; size++) yield* this.drop(size, 1);
    for (const size of sizesFor(best.trace.length)) yield* this.blank(size);
    for (const sensor of this.sensors) for (let at = 0; at < best.trace.length; at++) yield* this.refine(sensor, at);
  }
}
