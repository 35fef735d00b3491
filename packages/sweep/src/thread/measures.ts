// Gathers the last, least, greatest and mean value of each measured dimension over one case.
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
export interface MeasureLocation {
  readonly sd: string;
  readonly fields: readonly string[];
  readonly isMargin: boolean;
}

const PRIMITIVES: readonly unknown[] = [Number, Boolean, String];

const mayHaveFields = ({ sd }: Column): boolean => !PRIMITIVES.includes(declarationOf(sd).kind);

export function locateMeasure({ columns, steps }: Plan, measure: string): MeasureLocation {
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
  const isMargin = steps.some(({ monitor }) => monitor?.margin === sd);
  return { sd, fields: measure.slice(sd.length).match(/[^.[\]]+/g) ?? [], isMargin };
}

class Statistics {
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
export class Measurer implements Observer {
  ticks = 0;
  private readonly measures: readonly Statistics[];

  constructor(
    private readonly engine: Engine,
    private readonly locations: readonly MeasureLocation[],
  ) {
    this.measures = locations.map(({ sd, fields }) => new Statistics(engine.plan.columns.get(sd) as Column, fields));
  }

  ticked(): void {
    const { engine, measures } = this;
    const tick = engine.tick - 1;
    this.ticks++;
    for (let i = 0; i < measures.length; i++) {
      const statistics = measures[i] as Statistics;
      const { column, fields } = statistics;
      // Read apart from other values, a number is never boxed.
      if (column.numeric && column.stamps === undefined) {
        statistics.add(engine.store.numbers[column.offset + (tick & column.mask) * column.width] as number);
        continue;
      }
      let value = engine.valueAt(column, tick);
      for (const field of fields) value = isObject(value) ? value[field] : undefined;
      if (typeof value === "number" || typeof value === "boolean") statistics.add(Number(value));
    }
  }

  failed(): void {}

  /** The margin that broke a rule is the one that matters most. */
  addMarginsOfFailedTick(): void {
    const { engine, locations } = this;
    for (const [i, statistics] of this.measures.entries()) {
      const margin = locations[i]?.isMargin && engine.valueAt(statistics.column, engine.tick);
      if (typeof margin === "number") statistics.add(margin);
    }
  }

  cells(): string {
    return this.measures.map((statistics) => statistics.cells()).join(",");
  }
}
