// The x-y plot. A unit is as long on one axis as on the other.

import { printable, withUnit } from "@sd-logic/show/text";
import uPlot from "uplot";
import type { TraceData } from "../document/data.js";
import { element } from "./dom.js";
import { MemberDots } from "./member-dots.js";
import { type Pair, pointAt, pointsOf, stretchesOf, type TrackPoint } from "./pairs.js";
import { areaOf, MARK_COLOUR, NUMBER_AXIS, type Pen, paint, penOf } from "./style.js";
import type { View } from "./view.js";

/** How near, in pixels, the mouse must come to a track to move the cursor. */
const REACH = 24;

/** The room that the axes and padding take from the chart's size. */
const FRAME = { left: 68, bottom: 40, top: 8, right: 24 };

interface Track {
  readonly x: TraceData;
  readonly y: TraceData;
  points: readonly TrackPoint[];
  readonly pen: Pen;
  readonly dot: HTMLElement;
}

type Bounds = Record<"x" | "y", [min: number, max: number]>;

function boundsOf(points: readonly TrackPoint[]): Bounds {
  const bounds: Bounds = { x: [Infinity, -Infinity], y: [Infinity, -Infinity] };
  for (const point of points.filter(({ x, y }) => Math.abs(x) + Math.abs(y) < 1e300)) {
    for (const axis of ["x", "y"] as const) {
      bounds[axis] = [Math.min(bounds[axis][0], point[axis]), Math.max(bounds[axis][1], point[axis])];
    }
  }
  return bounds.x[0] === Infinity ? { x: [0, 0], y: [0, 0] } : bounds;
}

/** `bounds`, widened to fill an area at one scale. */
export function equalAxes({ x, y }: Bounds, width: number, height: number): Bounds {
  const needed = 1.08 * Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height) || 2 / height;
  // A pixel may not be finer than doubles are.
  const perPixel = Math.max(needed, 1e-15 * Math.max(...[...x, ...y].map(Math.abs)), 1e-300);
  const around = ([min, max]: Bounds["x"], pixels: number): Bounds["x"] => [
    (min + max - perPixel * pixels) / 2,
    (min + max + perPixel * pixels) / 2,
  ];
  return { x: around(x, width), y: around(y, height) };
}

export class TrackChart {
  readonly #chart: uPlot;
  readonly #tracks: readonly Track[];
  readonly #members: MemberDots;
  #bounds: Bounds = boundsOf([]);

  constructor(
    private readonly host: HTMLElement,
    pairs: readonly Pair[],
    private readonly view: View,
  ) {
    this.#tracks = pairs.flatMap((pair, index) =>
      pair.x.traces.map((x, run) => {
        const y = pair.y.traces[run] as TraceData;
        const pen = penOf(index, pairs.length, run, view.data.runs);
        const dot = element("div", { className: "dot" });
        dot.style.borderColor = pen.colour;
        return { x, y, points: pointsOf(x, y), pen, dot };
      }),
    );
    this.#members = new MemberDots(view, (point) => this.#place(point));
    const axes = view.data.groups.find((group) => group.axes)?.axes;
    const label = (axis: keyof Pair): string => {
      const { name, unit } = pairs[0]?.[axis] ?? { name: axes?.[axis] ?? axis, unit: axes?.unit };
      return printable(withUnit(pairs.length > 1 ? axis : name, unit));
    };
    const options: uPlot.Options = {
      width: host.clientWidth,
      height: host.clientHeight,
      padding: [FRAME.top, FRAME.right, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: true, setScale: false, dist: 4 } },
      scales: { x: { time: false, range: () => this.#scales().x }, y: { range: () => this.#scales().y } },
      axes: [
        { ...NUMBER_AXIS, label: label("x"), labelSize: 18, size: FRAME.bottom - 18, space: 56 },
        { ...NUMBER_AXIS, label: label("y"), labelSize: 18, size: FRAME.left - 18, space: 56 },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [(chart) => paint(chart, (pen) => this.#draw(pen)), () => this.moveCursor()],
        setSelect: [(chart) => this.#zoomToSelection(chart)],
      },
    };
    // uPlot draws the axes alone, since its lines must run from left to right.
    this.#chart = new uPlot(options, [[0], [0]], host);
    const { over } = this.#chart;
    over.append(...(axes ? [this.#members.canvas] : []), ...this.#tracks.map(({ dot }) => dot));
    over.addEventListener("mousemove", (event) => {
      const member = this.#members.memberAt(event);
      over.title = printable(member ?? "");
      over.style.cursor = member ? "pointer" : "";
      if (!member && !view.held) this.#follow(event, false);
    });
    over.addEventListener("click", (event) => {
      const member = this.#members.memberAt(event);
      if (member) view.showMember(member);
      else this.#follow(event, true);
    });
    over.addEventListener("dblclick", () => {
      view.show(...view.data.span);
      view.moveTo(view.tick, false);
    });
    this.fit();
  }

  /** Catches up with traces that have grown. */
  reload(): void {
    for (const track of this.#tracks) track.points = pointsOf(track.x, track.y);
  }

  /** Shows the part of the tracks that lies within the visible ticks. */
  fit(): void {
    this.#members.reload();
    this.#bounds = boundsOf([...this.#tracks.map((track) => this.#visible(track)), ...this.#members.paths].flat());
    this.refresh();
  }

  refresh(): void {
    const chart = this.#chart;
    const [width, height] = [this.host.clientWidth, this.host.clientHeight];
    if (width !== chart.width || height !== chart.height) chart.setSize({ width, height });
    for (const [axis, [min, max]] of Object.entries(this.#scales())) chart.setScale(axis, { min, max });
  }

  moveCursor(): void {
    const { width, height } = areaOf(this.#chart);
    if (this.#members.canvas.isConnected) this.#members.draw(width, height);
    for (const { x, y, dot } of this.#tracks) {
      const [left, top] = this.#place(pointAt(x, y, this.view.tick));
      dot.hidden = !(left >= 0 && left <= width && top >= 0 && top <= height);
      Object.assign(dot.style, { left: `${left}px`, top: `${top}px` });
    }
  }

  destroy(): void {
    this.#chart.destroy();
  }

  #scales(): Bounds {
    const { clientWidth, clientHeight } = this.host;
    return equalAxes(this.#bounds, clientWidth - FRAME.left - FRAME.right, clientHeight - FRAME.top - FRAME.bottom);
  }

  #place({ x, y }: TrackPoint): [left: number, top: number] {
    return [this.#chart.valToPos(x, "x"), this.#chart.valToPos(y, "y")];
  }

  #visible({ x, y, points }: Track): TrackPoint[] {
    const [from, to] = this.view.range;
    return [pointAt(x, y, from), ...points.filter(({ tick }) => tick > from && tick < to), pointAt(x, y, to)];
  }

  #stroke(pen: CanvasRenderingContext2D, points: readonly TrackPoint[]): void {
    const [lines, dots] = [new Path2D(), new Path2D()];
    for (const stretch of stretchesOf(points)) {
      const [first] = stretch;
      const [left, top] = this.#place(first);
      // A canvas draws nothing for a line of no length.
      if (stretch.every(({ x, y }) => x === first.x && y === first.y)) {
        dots.moveTo(left, top);
        dots.arc(left, top, pen.lineWidth + 0.9, 0, 2 * Math.PI);
      } else {
        lines.moveTo(left, top);
        for (const point of stretch) lines.lineTo(...this.#place(point));
      }
    }
    pen.stroke(lines);
    pen.fillStyle = pen.strokeStyle;
    pen.fill(dots);
  }

  #draw(pen: CanvasRenderingContext2D): void {
    pen.lineCap = "round";
    pen.strokeStyle = "#d9dee5";
    pen.lineWidth = 1;
    for (const points of [...this.#members.paths, ...this.#tracks.map((track) => track.points)])
      this.#stroke(pen, points);
    for (const track of this.#tracks) {
      pen.strokeStyle = track.pen.colour;
      pen.lineWidth = track.pen.width;
      pen.setLineDash(track.pen.dashed ? [5, 4] : []);
      this.#stroke(pen, this.#visible(track));
    }
    for (const [index, { tick, label }] of this.view.data.marks.entries()) {
      const point = this.#tracks.map(({ x, y }) => pointAt(x, y, tick)).find(({ x }) => !Number.isNaN(x));
      if (point && label) this.#mark(pen, this.#place(point), label, 14 * index);
    }
  }

  #mark(pen: CanvasRenderingContext2D, [left, top]: [number, number], label: string, drop: number): void {
    const side = left > areaOf(this.#chart).width - 110 ? -1 : 1;
    Object.assign(pen, { strokeStyle: MARK_COLOUR, fillStyle: MARK_COLOUR, lineWidth: 2, textBaseline: "middle" });
    pen.setLineDash([]);
    pen.beginPath();
    pen.arc(left, top, 9, 0, 2 * Math.PI);
    pen.stroke();
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 5, textAlign: side > 0 ? "left" : "right" });
    pen.strokeText(label, left + 14 * side, top + drop);
    pen.fillText(label, left + 14 * side, top + drop);
  }

  #zoomToSelection(chart: uPlot): void {
    const { left, top, width, height } = chart.select;
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width === 0 || height === 0) return;
    this.#bounds = {
      x: [chart.posToVal(left, "x"), chart.posToVal(left + width, "x")],
      y: [chart.posToVal(top + height, "y"), chart.posToVal(top, "y")],
    };
    this.refresh();
  }

  #follow({ clientX, clientY }: MouseEvent, held: boolean): void {
    const area = this.#chart.over.getBoundingClientRect();
    let nearest = { tick: this.view.tick, distance: REACH };
    for (const point of this.#tracks.flatMap((track) => this.#visible(track))) {
      const [left, top] = this.#place(point);
      const distance = Math.hypot(area.left + left - clientX, area.top + top - clientY);
      if (distance < nearest.distance && Number.isInteger(point.tick)) nearest = { tick: point.tick, distance };
    }
    this.view.moveTo(nearest.tick, held && (!this.view.held || nearest.tick !== this.view.tick));
  }
}
