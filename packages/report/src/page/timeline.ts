// The card of the timeline: a strip for each behaviour, with its state at the cursor and the latest failure or pause.
import { count, printable } from "@sd-logic/show/text";
import type { PlotData, TimelineEvent, TraceData } from "../document/data.js";
import { Chart, heightOf } from "./chart.js";
import { byId, element, NONE, RUN_NAMES, setText } from "./dom.js";
import { indexAt, levelAt } from "./lookup.js";
import { drawStrip, entranceOf, fillOf, type Strip, textOf } from "./timeline-strip.js";
import type { View } from "./view.js";

function stripsOf({ timelineRows, member }: View): Strip[] {
  let colours = 0;
  return timelineRows.flatMap((row) => {
    const { name, states, traces, eventTraces } = row;
    const shift = colours;
    colours += states.length;
    const owner = member?.timelineRows.includes(row) ? ` ${member.member.name.slice(member.group.name.length)}` : "";
    return traces.map((stays, run): Strip => {
      const label = (traces.length > 1 ? `${RUN_NAMES[run]} ` : "") + name.slice(name.lastIndexOf("/") + 1) + owner;
      return { row, stays, events: eventTraces[run] as TraceData, label: printable(label), shift };
    });
  });
}

function showState(output: HTMLElement, strip: Strip, tick: number): void {
  const entrance = entranceOf(strip.row, levelAt(strip.stays, tick).level);
  setText(output, entrance ? textOf(entrance) : NONE);
  output.style.background = entrance ? fillOf(strip, entrance) : "";
  const from = entrance?.from === undefined ? "" : ` from ${entrance.from}`;
  output.title = entrance?.exit === undefined ? "" : printable(`Entered${from}: ${entrance.exit}`);
}

/** The last failure or pause up to `tick`, in words. Of several on one tick it is the innermost, where it began. */
function lastEvent(strips: readonly Strip[], tick: number): string {
  let last: { at: number; event: TimelineEvent; label: string } | undefined;
  for (const { row, events, label } of strips) {
    const found = indexAt(events.ticks, tick);
    // A gap follows each event.
    const index = events.levels[found] === null ? found - 1 : found;
    const [at = -1, event] = [events.ticks[index], row.events[events.levels[index] as number]];
    if (event && at >= (last?.at ?? 0)) last = { at, event, label };
  }
  if (!last) return "";
  const { kind, state, exit } = last.event;
  const what = `${last.label}/${state} ${kind === "failure" ? "failed" : "was paused"}`;
  return printable(`Tick ${count(last.at)}: ${what}${exit ? `, by the exit "${exit}"` : ""}`);
}

class TimelineCard {
  readonly #chart: Chart;
  readonly #outputs: readonly HTMLElement[];
  readonly #event = element("span", { id: "timeline-event", className: "muted" });

  constructor(
    private readonly strips: readonly Strip[],
    private readonly view: View,
  ) {
    const upwards = strips.toReversed();
    // It is a plot with a level for each strip and an empty line, so it zooms and follows the mouse as the others do.
    const plot: PlotData = {
      title: "States",
      labels: upwards.map(({ label }) => label),
      lines: [{ name: "", traces: [{ stride: 1, ticks: [], levels: [] }] }],
    };
    const host = element("div");
    host.style.height = `${heightOf(plot)}px`;
    this.#outputs = strips.map(() => element("output", { ariaLive: "off" }));
    const entries = strips.map(({ row, label }, index) =>
      element("span", {}, element("i", { title: printable(row.name) }, label), this.#outputs[index] as HTMLElement),
    );
    const legend = element("div", { className: "legend" }, ...entries);
    byId("timeline").replaceChildren(element("header", {}, element("h2", {}, plot.title), this.#event, legend), host);
    this.#chart = new Chart(host, plot, view, {
      draw(chart, pen) {
        Object.assign(pen, { textAlign: "left", textBaseline: "middle" });
        for (const [level, strip] of upwards.entries()) drawStrip(chart, pen, strip, level);
      },
    });
    this.moveCursor();
  }

  refresh(): void {
    this.#chart.refresh();
  }

  moveCursor(): void {
    const { strips, view } = this;
    this.#chart.moveCursor();
    for (const [index, output] of this.#outputs.entries()) showState(output, strips[index] as Strip, view.tick);
    setText(this.#event, lastEvent(strips, view.tick));
  }

  destroy(): void {
    this.#chart.destroy();
  }
}

export function addTimeline(view: View): void {
  const root = byId("timeline");
  let card: TimelineCard | undefined;
  view.watch(["member"], () => {
    const strips = stripsOf(view);
    card?.destroy();
    root.hidden = strips.length === 0;
    card = root.hidden ? undefined : new TimelineCard(strips, view);
  });
  new ResizeObserver(() => card?.refresh()).observe(root);
  view.watch(["range"], () => card?.refresh());
  view.watch(["cursor"], () => card?.moveCursor());
}

/** The `[chart, state]` of each behaviour at the cursor, in JSON. Of two runs it is the first's. */
export function runningStates({ timelineRows, tick }: View): Set<string> {
  return new Set(
    timelineRows.flatMap((row) => {
      const entrance = entranceOf(row, levelAt(row.traces[0] as TraceData, tick).level);
      return entrance ? JSON.stringify([row.name, entrance.state]) : [];
    }),
  );
}
