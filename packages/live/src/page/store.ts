// The recent frames, in the form that a report's plots read.
import { decodeValue, type Json } from "@sd-logic/core/internal";
import type { DimensionData, PageData } from "@sd-logic/report/document/data";
import { Series } from "@sd-logic/report/document/series";
import { Timeline } from "@sd-logic/report/document/timeline";
import { VALUE_LENGTH } from "@sd-logic/report/document/value-width";
import { indexAt, type Reading } from "@sd-logic/report/page/lookup";
import { show } from "@sd-logic/show/show";
import type { Frame, PageSetup } from "../messages.js";
import { Recent } from "../recent.js";
import { RollingTrace } from "./rolling-trace.js";

type Growing<T> = { -readonly [K in keyof T]: T[K] };

/** What tells two lists of plots apart, short of their points. */
export const shapeOf = ({ plots }: DimensionData): string =>
  JSON.stringify(plots.map(({ title, labels, lines }) => [title, labels, lines.map(({ name }) => name)]));

export class Store {
  readonly data: Growing<PageData>;
  /** The tick of the newest frame that has come, or -1. */
  newest = -1;
  readonly #waiting = new Recent<Frame<Json>>();
  readonly #shown = new Recent<Frame<Json>>();
  #ticks: number[] = [];
  readonly #traces: RollingTrace[] = [];
  readonly #dimensions = new Map<Growing<DimensionData>, { readonly field: number; readonly series: Series }>();
  readonly #timeline: Timeline;
  readonly #fields: ReadonlyMap<string, number>;
  #previous = -1;

  constructor({ periodMs, fields, charts, graph }: PageSetup) {
    const newTrace = (): RollingTrace =>
      this.#traces[this.#traces.push(new RollingTrace(() => this.#previous)) - 1] as RollingTrace;
    for (const [field, { name, unit, valueWidth, monitor, internal }] of fields.entries()) {
      if (internal) continue;
      const samples = { ticks: [], texts: [], differs: [] };
      const dimension = { name, unit, valueWidth, monitor, samples, stride: 1, differsFrom: undefined, plots: [] };
      this.#dimensions.set(dimension, { field, series: new Series(name, 1, newTrace) });
    }
    this.#fields = new Map(fields.map(({ name }, field) => [name, field]));
    this.#timeline = new Timeline(charts, 1, newTrace);
    const [timelineRows, dimensions] = [this.#timeline.data(), [...this.#dimensions.keys()]];
    this.data = {
      runs: 1,
      span: [0, 0],
      finished: [],
      periodMs,
      exact: [],
      marks: [],
      graph,
      timelineRows,
      dimensions,
    };
  }

  /** Keeps frames until `advance`. `size` is the length of their JSON. */
  receive(frames: readonly Frame<Json>[], size: number): void {
    for (const frame of frames) {
      // After a lost connection, the server sends its recent frames again.
      if (frame.tick <= this.newest) continue;
      this.newest = frame.tick;
      this.#waiting.add(frame, size / frames.length);
    }
  }

  /** Adds the frames that have come to the plots. It returns whether there were any. */
  advance(): boolean {
    const fresh = this.#waiting.moveTo(this.#shown);
    if (fresh.length === 0) return false;
    for (const frame of fresh) {
      const absent = new Set(frame.absent);
      const valueIn = (field: number): unknown =>
        absent.has(field) ? undefined : decodeValue(frame.values[field] as Json);
      for (const { field, series } of this.#dimensions.values()) series.add(0, frame.tick, valueIn(field));
      this.#timeline.add(0, frame.tick, (cursor) => valueIn(this.#fields.get(cursor) as number));
      this.#previous = frame.tick;
    }
    this.#ticks = this.#shown.frames.map(({ tick }) => tick);
    const [first = 0] = this.#ticks;
    for (const trace of this.#traces) trace.dropBefore(first);
    this.data.span = [first, this.#previous];
    return true;
  }

  /** Gives each dimension the lines that it has by now. */
  replot(): void {
    for (const [dimension, { series }] of this.#dimensions) dimension.plots = series.plots();
  }

  /** The first tick of the last so many seconds, by the wall clock. */
  startOf(seconds: number): number {
    const { frames } = this.#shown;
    const since = (frames.at(-1)?.ms ?? 0) - 1000 * seconds;
    return frames.find(({ ms }) => ms >= since)?.tick ?? 0;
  }

  read(dimension: DimensionData, tick: number): Reading {
    const frame = this.#shown.frames[indexAt(this.#ticks, tick)];
    const { field = -1 } = this.#dimensions.get(dimension) ?? {};
    const text =
      !frame || frame.absent.includes(field) ? null : show(decodeValue(frame.values[field] as Json), VALUE_LENGTH);
    return { tick: frame?.tick ?? tick, texts: [text], differs: false };
  }

  /** The last tick up to `tick` that has a frame. */
  keptAt(tick: number): number {
    return this.#ticks[Math.max(0, indexAt(this.#ticks, tick))] ?? 0;
  }
}
