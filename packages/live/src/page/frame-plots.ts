// The plots and the timeline of the model, or of one member, which grow by a frame at a time.
import { ABSENT, type Json } from "@sd-logic/core/internal";
import type { DimensionData, TimelineRowData } from "@sd-logic/report/document/data";
import { Series } from "@sd-logic/report/document/series";
import { type Behaviour, Timeline } from "@sd-logic/report/document/timeline";
import type { ReadValue } from "@sd-logic/report/members/group-rows";
import { RollingTrace } from "@sd-logic/report/page/rolling-trace";
import type { Frame } from "../messages.js";

export type Growing<T> = { -readonly [K in keyof T]: T[K] };

export interface Plotted {
  readonly dimension: Growing<DimensionData>;
  /** Its name in a frame. */
  readonly field: string;
  readonly isUnordered?: boolean;
}

export class FramePlots {
  readonly dimensions: readonly DimensionData[];
  readonly timelineRows: readonly TimelineRowData[];
  readonly #plotted: ReadonlyMap<DimensionData, Plotted & { readonly series: Series }>;
  readonly #timeline: Timeline;
  readonly #traces: RollingTrace[] = [];
  #previous = -1;

  constructor(
    plotted: readonly Plotted[],
    behaviours: readonly Behaviour[],
    private readonly valuesIn: (frame: Frame<Json>) => ReadValue,
  ) {
    const newTrace = (): RollingTrace =>
      this.#traces[this.#traces.push(new RollingTrace(() => this.#previous)) - 1] as RollingTrace;
    this.dimensions = plotted.map(({ dimension }) => dimension);
    this.#plotted = new Map(
      plotted.map((it) => [
        it.dimension,
        { ...it, series: new Series(it.dimension.name, 1, newTrace, it.isUnordered) },
      ]),
    );
    this.#timeline = new Timeline(behaviours, 1, newTrace);
    this.timelineRows = this.#timeline.data();
  }

  /** Adds frames, and drops the ticks before `first`. */
  add(frames: readonly Frame<Json>[], first: number): void {
    for (const frame of frames) {
      const read = this.valuesIn(frame);
      for (const { field, series } of this.#plotted.values()) series.add(0, frame.tick, read(field));
      this.#timeline.add(0, frame.tick, read);
      this.#previous = frame.tick;
    }
    for (const trace of this.#traces) trace.dropBefore(first);
  }

  /** Gives each dimension the lines that it has by now. */
  replot(): void {
    for (const { dimension, series } of this.#plotted.values()) dimension.plots = series.plots();
  }

  /** `ABSENT` if it has no value there, or is not one of these. */
  read(dimension: DimensionData, frame: Frame<Json>): unknown {
    const plotted = this.#plotted.get(dimension);
    return plotted ? this.valuesIn(frame)(plotted.field) : ABSENT;
  }
}
