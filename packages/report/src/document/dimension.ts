// Collects one dimension's plots and values for a report.
import { ABSENT } from "@sd-logic/core/internal";
import { firstDifference, type LogHeader } from "@sd-logic/log/internal";
import { show } from "@sd-logic/show/show";
import { memberListsIn } from "../members/group-rows.js";
import { Budget } from "../thin/budget.js";
import type { ExactTicks } from "../thin/exact-ticks.js";
import { Samples } from "../thin/samples.js";
import { Trace } from "../thin/trace.js";
import type { DimensionData, MonitorData } from "./data.js";
import type { Row } from "./rows.js";
import { Series } from "./series.js";
import { VALUE_LENGTH, valueWidthOf } from "./value-width.js";

/** For one line of a plot, and for one dimension's samples. */
export const MAX_POINTS = 32_000;

/** How many samples decide the width of its value on the graph. */
const WIDTH_SAMPLES = 50;

/** What the dimensions of a report share. */
export interface Limits {
  readonly exact: ExactTicks;
  readonly points: Budget;
  readonly characters: Budget;
}

/** All that a report keeps of one dimension, over its runs. */
export class Dimension {
  readonly unit: string | undefined;
  /** Its position in each run's values, or -1 where it was not recorded. */
  readonly positions: readonly number[];
  readonly monitor: MonitorData | undefined;
  readonly series: Series;
  readonly samples: Samples;
  readonly lines: Budget;
  differsFrom: number | undefined;

  constructor(
    readonly name: string,
    headers: readonly LogHeader[],
    { exact, points, characters }: Limits,
  ) {
    this.positions = headers.map(({ dimensions }) => dimensions.findIndex((it) => it.name === name && !it.omitted));
    this.unit = headers.flatMap(({ dimensions }) => dimensions.find((it) => it.name === name)?.unit ?? [])[0];
    const nodes = headers.flatMap((header) => header.nodes);
    this.monitor = nodes.find(({ monitor }) => monitor?.margin === name)?.monitor;
    this.lines = points.join(new Budget(Infinity, MAX_POINTS));
    const newTrace = (labelled: boolean): Trace => this.lines.join(new Trace(exact, labelled));
    this.series = new Series(name, headers.length, newTrace, memberListsIn(nodes).has(name));
    this.samples = characters.join(new Samples(exact, headers.length));
  }

  valueIn({ runs }: Row, run: number): unknown {
    const [logged, position = -1] = [runs[run], this.positions[run]];
    return logged && position >= 0 ? logged.values[position] : ABSENT;
  }

  /** Whether both runs recorded it for the row's tick, with other values. */
  differsIn(row: Row): boolean {
    if (!row.runs[0] || !row.runs[1] || this.positions.includes(-1)) return false;
    return firstDifference(this.valueIn(row, 0), this.valueIn(row, 1)) !== undefined;
  }

  add(row: Row): void {
    const { tick, runs } = row;
    for (let run = 0; run < runs.length; run++) this.series.add(run, tick, this.valueIn(row, run));
    if (!this.samples.wants(tick)) return;
    const values = runs.map((_, run) => this.valueIn(row, run));
    const texts = values.map((value) => (value === ABSENT ? null : show(value, VALUE_LENGTH)));
    this.samples.add(tick, { texts, differs: this.differsIn(row) });
    if (this.samples.columns.ticks.length > MAX_POINTS) this.samples.thin();
  }

  data(): DimensionData {
    const { name, unit, differsFrom, samples, monitor } = this;
    return {
      name,
      unit,
      monitor,
      differsFrom,
      stride: samples.stride,
      samples: samples.columns,
      plots: this.series.plots(),
      valueWidth: this.#valueWidth(),
    };
  }

  #valueWidth(): number {
    const { ticks, texts } = this.samples.columns;
    const step = Math.ceil(ticks.length / WIDTH_SAMPLES);
    const some = texts.flatMap((column) => column.filter((_, index) => index % step === 0));
    return valueWidthOf(some);
  }
}
