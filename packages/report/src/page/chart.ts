// One plot over ticks.

import { clip, count, printable } from "@sd-logic/show/text";
import uPlot from "uplot";
import type { MonitorData, PlotData } from "../document/data.js";
import type { TickRange } from "../thin/exact-ticks.js";
import { element } from "./dom.js";
import { type Extent, extentOf, padded, type Stroke, withinReach } from "./extent.js";
import { type Projection, pathOf } from "./line.js";
import { drawZero, infinityColours } from "./margin.js";
import { AXIS, areaOf, MARK_COLOUR, NUMBER_AXIS, paint, penOf } from "./style.js";
import type { View } from "./view.js";

/** How near, in pixels, the mouse must come for the cursor to jump to a spike or a mark. */
const SNAP_PIXELS = 5;

function drawOdd(chart: uPlot, pen: CanvasRenderingContext2D, { odd }: Extent, monitor?: MonitorData): void {
  const { width, height } = areaOf(chart);
  const [above, below] = monitor ? infinityColours(monitor) : ["#8a2bc4", "#8a2bc4"];
  const labelled = new Set<number>();
  pen.textBaseline = "middle";
  for (const { from, to, level } of odd) {
    const [left, right] = [chart.valToPos(from, "x") - 1.5, chart.valToPos(to, "x") + 1.5];
    const [top, size] = Number.isNaN(level) ? [0, height] : [level > 0 ? 0 : height - 6, 6];
    pen.fillStyle = Number.isNaN(level) ? "#d6a9f0" : level > 0 ? above : below;
    pen.fillRect(left, top, right - left, size);
    if (labelled.has(level) || right < 0) continue;
    labelled.add(level);
    if (Number.isNaN(level)) pen.fillStyle = "#6d1b9e";
    pen.textAlign = left > width - 60 ? "right" : "left";
    const y = Number.isNaN(level) ? height / 2 : level > 0 ? 12 : height - 12;
    pen.fillText(String(level), Math.max(0, left) + (left > width - 60 ? -3 : 6), y);
  }
}

function drawMarks(chart: uPlot, pen: CanvasRenderingContext2D, view: View, { lone }: Extent): void {
  for (const { tick, level, pen: own } of lone) {
    pen.fillStyle = own.colour;
    pen.beginPath();
    pen.arc(chart.valToPos(tick, "x"), chart.valToPos(level, "y"), own.width + 0.4, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.fillStyle = MARK_COLOUR;
  for (const { tick } of view.data.marks) {
    const x = chart.valToPos(tick, "x");
    for (let y = 0; y < areaOf(chart).height; y += 7) pen.fillRect(x - 0.75, y, 1.5, 4);
  }
}

function yAxis({ labels }: PlotData): uPlot.Axis {
  if (!labels) return { ...NUMBER_AXIS, size: 68, space: 24 };
  const texts = labels.map((label) => clip(printable(label.replace(/^"(.+)"$/, "$1")), 10));
  return { ...AXIS, size: 68, splits: [...labels.keys()], values: texts, filter: (_, splits) => splits };
}

export const heightOf = ({ labels }: PlotData): number => (labels ? 40 + 17 * labels.length : 132);

/** A margin's scale holds 0, and leaves room at both ends for the strips of its infinities. */
function marginScale({ low, high }: Extent): [number, number] {
  const [min, max] = [withinReach(Math.min(low, 0)), withinReach(Math.max(high, 0))];
  const pad = (max - min) / 4 || 1;
  return [min - pad, max + pad];
}

export interface Extras {
  /** Set if it plots a margin. */
  readonly monitor?: MonitorData | undefined;
  /** Draws under the lines. */
  draw?(chart: uPlot, pen: CanvasRenderingContext2D): void;
  /** Hears of a click, once the cursor is there. */
  clicked?(): void;
}

export class Chart {
  readonly #chart: uPlot;
  readonly #cursor = element("div", { className: "cursor" });
  readonly #strokes: readonly Stroke[];
  #extent: Extent;
  #range: TickRange;

  constructor(
    private readonly host: HTMLElement,
    plot: PlotData,
    private readonly view: View,
    private readonly extras: Extras = {},
  ) {
    const { labels, lines } = plot;
    const { monitor } = extras;
    this.#strokes = lines.flatMap(({ traces }, line) =>
      traces.map((trace, run) => ({ trace, pen: penOf(line, lines.length, run, traces.length) })),
    );
    this.#range = view.range;
    this.#extent = extentOf(this.#strokes, view.range);
    const series = this.#strokes.map(({ trace, pen }): uPlot.Series => {
      const paths = (chart: uPlot): uPlot.Series.Paths => {
        const place: Projection = {
          x: (tick) => chart.valToPos(tick, "x", true),
          y: (level) => chart.valToPos(withinReach(level), "y", true),
        };
        return { stroke: pathOf(trace, this.#ticks(), place, labels !== undefined) };
      };
      const dash = pen.dashed ? [4, 5] : [];
      return { paths, dash, stroke: pen.colour, width: pen.width, cap: "round", pxAlign: 0, points: { show: false } };
    });
    const options: uPlot.Options = {
      width: host.clientWidth,
      height: heightOf(plot),
      padding: [6, 24, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: false, setScale: false, dist: 4 } },
      scales: {
        x: { time: false, range: () => this.#ticks() },
        y: { range: () => (labels ? [-0.4, labels.length - 0.6] : (monitor ? marginScale : padded)(this.#extent)) },
      },
      axes: [
        {
          ...AXIS,
          size: 22,
          space: 70,
          incrs: Array.from({ length: 16 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat(),
          values: (_, splits) => splits.map(count),
        },
        yAxis(plot),
      ],
      series: [{}, ...series],
      hooks: {
        drawAxes: [
          (chart) => paint(chart, (pen) => monitor && drawZero(chart, pen, monitor)),
          (chart) => paint(chart, (pen) => drawOdd(chart, pen, this.#extent, monitor)),
          (chart) => paint(chart, (pen) => extras.draw?.(chart, pen)),
        ],
        draw: [(chart) => paint(chart, (pen) => drawMarks(chart, pen, view, this.#extent)), () => this.moveCursor()],
        setSelect: [(chart) => this.#zoomToSelection(chart)],
      },
    };
    this.#chart = new uPlot(options, [[...view.data.span], ...series.map(() => [0, 0])], host);
    this.#chart.over.append(this.#cursor);
    this.#listen(this.#chart.over);
  }

  /** Catches up with the page's width and the visible ticks. */
  refresh(): void {
    const chart = this.#chart;
    if (this.host.clientWidth !== chart.width) chart.setSize({ width: this.host.clientWidth, height: chart.height });
    if (this.#range === this.view.range) return;
    this.#range = this.view.range;
    this.#extent = extentOf(this.#strokes, this.#range);
    const [min, max] = this.#ticks();
    chart.setScale("x", { min, max });
  }

  moveCursor(): void {
    const [from, to] = this.#ticks();
    const part = (this.view.tick - from) / (to - from);
    this.#cursor.hidden = part < 0 || part > 1;
    this.#cursor.style.left = `${100 * part}%`;
  }

  destroy(): void {
    this.#chart.destroy();
  }

  /** The visible ticks, with a margin in which a mark on the first or last can show. */
  #ticks(): [number, number] {
    const [from, to] = this.#range;
    const margin = (to - from) / 150 || 1;
    return [from - margin, to + margin];
  }

  #zoomToSelection(chart: uPlot): void {
    const { left, width } = chart.select;
    if (width > 0) this.view.show(chart.posToVal(left, "x"), chart.posToVal(left + width, "x"));
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  #tickAt({ clientX }: MouseEvent): number {
    const x = clientX - this.#chart.over.getBoundingClientRect().left;
    const [from, to] = this.#range;
    const tick = Math.min(Math.max(this.#chart.posToVal(x, "x"), Math.ceil(from)), Math.floor(to));
    const perPixel = (to - from) / areaOf(this.#chart).width;
    const { extremes, odd } = this.#extent;
    // Where the mouse can reach every tick, nothing needs to attract it.
    const targets =
      perPixel > 1 ? [...this.view.data.marks.map((mark) => mark.tick), ...extremes, odd[0]?.from ?? NaN] : [];
    const near = targets.filter(
      (target) => Math.abs(target - tick) <= SNAP_PIXELS * perPixel && target >= from && target <= to,
    );
    const snapped = this.view.snap(tick, 2 * perPixel);
    return (
      near.sort((a, b) => Math.abs(a - tick) - Math.abs(b - tick))[0] ??
      (snapped < from || snapped > to ? tick : snapped)
    );
  }

  #listen(area: HTMLElement): void {
    const { view } = this;
    area.addEventListener("mousemove", (event) => {
      if (!view.held) view.moveTo(this.#tickAt(event));
    });
    area.addEventListener("click", (event) => {
      const tick = this.#tickAt(event);
      view.moveTo(tick, !view.held || tick !== view.tick);
      this.extras.clicked?.();
    });
    area.addEventListener("dblclick", () => {
      view.show(...view.data.span);
      view.moveTo(view.tick, false);
    });
    area.addEventListener("wheel", (event) => {
      const [from, to] = view.range;
      const pan = ((event.deltaX || event.deltaY) * (to - from)) / area.clientWidth;
      if (event.ctrlKey || event.metaKey)
        view.zoom(2 ** (event.deltaY / 200), this.#chart.posToVal(event.offsetX, "x"));
      else if (event.shiftKey) view.show(from + pan, to + pan);
      else return;
      event.preventDefault();
    });
  }
}
