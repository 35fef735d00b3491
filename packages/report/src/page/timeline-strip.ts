// One behaviour's row of the timeline: a band for each stay in a state, and a sign for each failure and pause.
import { clip, printable } from "@sd-logic/show/text";
import type uPlot from "uplot";
import type { Entrance, TimelineEvent, TimelineRowData, TraceData } from "../document/data.js";
import { indexAt } from "./lookup.js";
import { areaOf, MARK_COLOUR, stateFill } from "./style.js";

const CHARACTER = 6;
const INK = "#1b2330";

/** One behaviour in one run. */
export interface Strip {
  readonly row: TimelineRowData;
  readonly stays: TraceData;
  readonly events: TraceData;
  /** Its behaviour's own name, after its run's letter if there are two. */
  readonly label: string;
  /** Where its colours begin, so that they are not those of the behaviour above. */
  readonly shift: number;
}

export const entranceOf = ({ entrances }: TimelineRowData, level: unknown): Entrance | undefined =>
  typeof level === "number" ? entrances[level >> 1] : undefined;

export const textOf = ({ state, detail }: Entrance): string => printable(detail ? `${state} ${detail}` : state);

export const fillOf = ({ row, shift }: Strip, { state }: Entrance): string =>
  stateFill(shift + row.states.indexOf(state));

/** As much of a band's text as `characters` hold. The number of an attempt or an item is the last to go. */
function shortened(entrance: Entrance, characters: number): string {
  const whole = textOf(entrance);
  const number = /^\d+/.exec(entrance.detail ?? "")?.[0];
  if (whole.length <= characters) return whole;
  if (number) return [`${entrance.state} ${number}`, number].find(({ length }) => length <= characters) ?? "";
  return characters < Math.min(3, entrance.state.length) ? "" : clip(printable(entrance.state), characters);
}

/** A red cross, or the two bars of a pause, on a white ground. */
function drawSign(pen: CanvasRenderingContext2D, { kind }: TimelineEvent, x: number, y: number): void {
  const lines = kind === "failure" ? "m-3.5,-3.5l7,7m0,-7l-7,7" : "m-2,-4.5v9m4,0v-9";
  const path = new Path2D(`M${x},${y}${lines}`);
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 5, lineCap: "round" });
  pen.stroke(path);
  Object.assign(pen, { strokeStyle: kind === "failure" ? MARK_COLOUR : INK, lineWidth: 2 });
  pen.stroke(path);
}

export function drawStrip(chart: uPlot, pen: CanvasRenderingContext2D, strip: Strip, level: number): void {
  const [top, bottom] = [chart.valToPos(level + 0.4, "y"), chart.valToPos(level - 0.4, "y")];
  const middle = (top + bottom) / 2;
  const { width } = areaOf(chart);
  const xOf = (tick: number): number => Math.min(Math.max(chart.valToPos(tick, "x"), -9), width + 9);
  const visible = ({ ticks }: TraceData): number[] =>
    [0, width].map((x) => Math.max(0, indexAt(ticks, chart.posToVal(x, "x"))));

  const { ticks, levels } = strip.stays;
  const [first = 0, last = 0] = visible(strip.stays);
  // A sign reaches into the band that follows it.
  const indent = strip.events.ticks.length > 0 ? 7 : 3;
  for (let start = first, end = start; start <= last && start < ticks.length; start = end) {
    while (end < ticks.length && levels[end] === levels[start]) end++;
    const entrance = entranceOf(strip.row, levels[start]);
    if (!entrance) continue;
    const left = Math.max(-1, xOf(ticks[start] as number));
    const right = xOf(ticks[end] ?? (ticks[end - 1] as number) + 1);
    // A stay of one tick still gets a pixel, and a longer one ends in a seam.
    const pixels = Math.floor(right) - Math.floor(left) - (right - left > 4 ? 1 : 0);
    pen.fillStyle = fillOf(strip, entrance);
    pen.fillRect(Math.floor(left), top, Math.max(1, pixels), bottom - top);
    const room = right - left - indent - 2;
    pen.fillStyle = INK;
    pen.fillText(shortened(entrance, Math.floor(room / CHARACTER)), left + indent, middle + 1, room);
  }

  const [from = 0, to = 0] = visible(strip.events);
  for (let index = from; index <= to; index++) {
    const event = strip.row.events[(strip.events.levels[index] ?? -1) as number];
    if (event) drawSign(pen, event, xOf(strip.events.ticks[index] as number), middle);
  }
}
