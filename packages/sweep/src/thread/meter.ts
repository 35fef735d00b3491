import {
  type Column,
  declarationOf,
  type Engine,
  isObject,
  nearest,
  type Observer,
  type Plan,
} from "@sd-logic/core/internal";
import { exactNumber } from "@sd-logic/show/parts";
import { refusal } from "../errors.js";

/** Where a measure is: a dimension, and the fields that lead into its value. */
export interface Place {
  readonly sd: string;
  readonly fields: readonly string[];
}

const PRIMITIVES: readonly unknown[] = [Number, Boolean, String];

const mayHaveFields = ({ sd }: Column): boolean => !PRIMITIVES.includes(declarationOf(sd).kind);

export function placeOf({ columns }: Plan, measure: string): Place {
  const shown = [...columns].filter(([name]) => !name.startsWith("~"));
  const holds = (name: string, column: Column): boolean =>
    name === measure || (mayHaveFields(column) && [".", "["].some((mark) => measure.startsWith(name + mark)));
  // A dimension's own name may have a dot, so the longest that fits wins.
  const [found] = shown.filter((entry) => holds(...entry)).sort(([a], [b]) => b.length - a.length);
  if (!found) {
    const near = nearest(measure, new Map(shown).keys());
    throw refusal(`cannot measure "${measure}": no node estimates it.${near ? ` Did you mean "${near}"?` : ""}`);
  }
  const [sd, column] = found;
  if (declarationOf(column.sd).kind === String)
    throw refusal(`cannot measure "${measure}": it is text. Measure a number or a boolean.`);
  return { sd, fields: measure.slice(sd.length).match(/[^.[\]]+/g) ?? [] };
}

class Tally {
  last = 0;
  min = Infinity;
  max = -Infinity;
  sum = 0;
  count = 0;

  constructor(
    readonly column: Column,
    readonly fields: readonly string[],
  ) {}

  add(value: number): void {
    this.last = value;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    this.sum += value;
    this.count++;
  }

  cells(): string {
    const { last, min, max, sum, count } = this;
    if (count === 0) return ",,,";
    // Rounding must not put the mean of equal values beside them.
    const mean = Math.min(max, Math.max(min, sum / count));
    return `${exactNumber(last)},${exactNumber(min)},${exactNumber(max)},${exactNumber(mean)}`;
  }
}

/** Measures one case's finished ticks. `true` counts as 1, and a tick without a number is left out. */
export class Meter implements Observer {
  ticks = 0;
  private readonly tallies: readonly Tally[];

  constructor(
    private readonly engine: Engine,
    places: readonly Place[],
  ) {
    this.tallies = places.map(({ sd, fields }) => new Tally(engine.plan.columns.get(sd) as Column, fields));
  }

  ticked(): void {
    const { engine, tallies } = this;
    const tick = engine.tick - 1;
    this.ticks++;
    for (let i = 0; i < tallies.length; i++) {
      const tally = tallies[i] as Tally;
      const { column, fields } = tally;
      // Read apart from other values, a number is never boxed.
      if (column.numeric && column.stamps === undefined) {
        tally.add(engine.store.numbers[column.offset + (tick & column.mask) * column.width] as number);
        continue;
      }
      let value = engine.valueAt(column, tick);
      for (const field of fields) value = isObject(value) ? value[field] : undefined;
      if (typeof value === "number" || typeof value === "boolean") tally.add(Number(value));
    }
  }

  failed(): void {}

  cells(): string {
    return this.tallies.map((tally) => tally.cells()).join(",");
  }
}
