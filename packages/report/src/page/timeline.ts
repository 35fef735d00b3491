// The states and steps, as coloured bars over the ticks.
import { clip, printable } from "@sd-logic/show/text";
import type uPlot from "uplot";
import type { Entrance, PlotData, TimelineRowData, TraceData } from "../document/data.js";
import { Chart, heightOf } from "./chart.js";
import { byId, element, NONE, RUN_NAMES, setText } from "./dom.js";
import { indexAt, levelAt } from "./lookup.js";
import { areaOf } from "./style.js";
import type { View } from "./view.js";

/** Pale, so that a name can be read on each. */
const FILLS = "#a8c7f5 #f8cd94 #a6ddb5 #dbbdf2 #f5b5bf #9edce3 #e5dc8e #c6ccd6 #cde39a #e3c0a8".split(" ");

const CHARACTER = 6;

/** One behaviour in one run. */
interface Strip {
  readonly timelineRow: TimelineRowData;
  readonly trace: TraceData;
  /** Its run's letter and a space, if there are two. */
  readonly prefix: string;
  /** Where its colours begin, so that they are not those of the behaviour above. */
  readonly shift: number;
}

const entranceOf = ({ entrances }: TimelineRowData, level: unknown): Entrance | undefined =>
  typeof level === "number" ? entrances[level >> 1] : undefined;

const labelOf = ({ timelineRow: { name }, prefix }: Strip): string => prefix + name.slice(name.lastIndexOf("/") + 1);

const fillOf = ({ timelineRow, shift }: Strip, { state }: Entrance): string =>
  FILLS[(shift + timelineRow.states.indexOf(state)) % FILLS.length] as string;

function drawStrip(chart: uPlot, pen: CanvasRenderingContext2D, strip: Strip, row: number): void {
  const { ticks, levels } = strip.trace;
  const [top, bottom] = [chart.valToPos(row + 0.4, "y"), chart.valToPos(row - 0.4, "y")];
  const { width } = areaOf(chart);
  const xOf = (tick: number): number => Math.min(Math.max(chart.valToPos(tick, "x"), -1), width + 1);
  const last = indexAt(ticks, chart.posToVal(width, "x"));
  for (let start = Math.max(0, indexAt(ticks, chart.posToVal(0, "x"))), end = start; start <= last; start = end) {
    while (end < ticks.length && levels[end] === levels[start]) end++;
    const entrance = entranceOf(strip.timelineRow, levels[start]);
    if (!entrance) continue;
    const [left, right] = [xOf(ticks[start] as number), xOf(ticks[end] ?? (ticks[end - 1] as number) + 1)];
    const room = right - left;
    // A stay of one tick still gets a pixel, and a longer one ends in a seam.
    pen.fillStyle = fillOf(strip, entrance);
    pen.fillRect(
      Math.floor(left),
      top,
      Math.max(1, Math.floor(right) - Math.floor(left) - (room > 4 ? 1 : 0)),
      bottom - top,
    );
    const characters = Math.floor((room - 5) / CHARACTER);
    if (characters < Math.min(3, entrance.state.length)) continue;
    pen.fillStyle = "#1b2330";
    pen.fillText(clip(printable(entrance.state), characters), left + 3, (top + bottom) / 2 + 1, room - 5);
  }
}

function legendOf(strip: Strip, view: View): HTMLElement {
  const output = element("output", { ariaLive: "off" });
  view.watch(["cursor"], () => {
    const entrance = entranceOf(strip.timelineRow, levelAt(strip.trace, view.tick).level);
    setText(output, entrance ? printable(entrance.state) : NONE);
    output.style.background = entrance ? fillOf(strip, entrance) : "";
    const from = entrance?.from === undefined ? "" : ` from ${entrance.from}`;
    output.title = entrance?.exit === undefined ? "" : printable(`Entered${from}: ${entrance.exit}`);
  });
  return element(
    "span",
    {},
    element("i", { title: printable(strip.timelineRow.name) }, printable(labelOf(strip))),
    output,
  );
}

export function addTimeline(view: View): void {
  let colours = 0;
  const strips = view.data.timelineRows.flatMap((timelineRow) => {
    const shift = colours;
    colours += timelineRow.states.length;
    const prefixOf = (run: number): string => (timelineRow.traces.length > 1 ? `${RUN_NAMES[run]} ` : "");
    return timelineRow.traces.map((trace, run): Strip => ({ timelineRow, trace, prefix: prefixOf(run), shift }));
  });
  if (strips.length === 0) return;
  const rows = strips.toReversed();
  // It is a plot with a level for each strip and an empty line, so it zooms and follows the mouse as the others do.
  const plot: PlotData = {
    title: "States",
    labels: rows.map(labelOf),
    lines: [{ name: "", traces: [{ stride: 1, ticks: [], levels: [] }] }],
  };
  const host = element("div");
  host.style.height = `${heightOf(plot)}px`;
  const legend = element("div", { className: "legend" }, ...strips.map((strip) => legendOf(strip, view)));
  const card = byId("timeline");
  card.append(element("header", {}, element("h2", {}, plot.title), legend), host);
  card.hidden = false;
  const chart = new Chart(host, plot, view, {
    draw(drawn, pen) {
      Object.assign(pen, { textAlign: "left", textBaseline: "middle" });
      for (const [row, strip] of rows.entries()) drawStrip(drawn, pen, strip, row);
    },
  });
  new ResizeObserver(() => chart.refresh()).observe(host);
  view.watch(["range"], () => chart.refresh());
  view.watch(["cursor"], () => chart.moveCursor());
}

/** The `[chart, state]` of each behaviour at the cursor, in JSON. Of two runs it is the first's. */
export function runningStates({ data, tick }: View): Set<string> {
  return new Set(
    data.timelineRows.flatMap((timelineRow) => {
      const entrance = entranceOf(timelineRow, levelAt(timelineRow.traces[0] as TraceData, tick).level);
      return entrance ? JSON.stringify([timelineRow.name, entrance.state]) : [];
    }),
  );
}
