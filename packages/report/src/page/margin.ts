// What the plot of a rule's or a goal's margin has beside its line.
import { rounded } from "@sd-logic/show/show";
import { count, printable } from "@sd-logic/show/text";
import type uPlot from "uplot";
import type { MonitorData, TraceData } from "../document/data.js";
import { element, RUN_NAMES, setText } from "./dom.js";
import { levelOf } from "./lookup.js";
import { areaOf, MARK_COLOUR } from "./style.js";
import type { View } from "./view.js";

/** Of the strips for a margin of `Infinity` and of `-Infinity`. */
export const infinityColours = ({ kind }: MonitorData): [above: string, below: string] => [
  "#1a9156",
  kind === "rule" ? MARK_COLOUR : "#8c96a3",
];

/** The line at 0, and a tint where a rule is broken or a goal is reached. */
export function drawZero(chart: uPlot, pen: CanvasRenderingContext2D, { kind }: MonitorData): void {
  const { width, height } = areaOf(chart);
  const zero = chart.valToPos(0, "y");
  pen.fillStyle = kind === "rule" ? "#d1242f14" : "#1a915614";
  pen.fillRect(0, kind === "rule" ? zero : 0, width, kind === "rule" ? height : zero);
  pen.fillStyle = "#59636f";
  pen.fillRect(0, zero - 0.5, width, 1);
}

/** The first point where a rule is nearest to breaking, or a goal to being reached. NaN breaks a rule. */
function extremeOf(trace: TraceData, { kind }: MonitorData): { tick: number; level: number } | undefined {
  const sign = kind === "rule" ? 1 : -1;
  let best: { tick: number; level: number } | undefined;
  for (const [index, tick] of trace.ticks.entries()) {
    const level = levelOf(trace, index);
    if (level === null || (Number.isNaN(level) && kind === "goal")) continue;
    if (Number.isNaN(level)) return { tick, level };
    if (!best || sign * level < sign * best.level) best = { tick, level };
  }
  return best;
}

/** The parts of its card's header: its kind, its extreme in each run, and its condition. */
export class MarginHeader {
  readonly parts: readonly HTMLElement[];
  readonly #buttons: readonly HTMLButtonElement[];

  constructor(
    private readonly monitor: MonitorData,
    private readonly traces: readonly TraceData[],
    private readonly view: View,
  ) {
    const { kind, text, horizon } = monitor;
    const delay = horizon > 0 ? `, judged ${count(horizon)} ${horizon === 1 ? "tick" : "ticks"} later` : "";
    this.#buttons = traces.map(() => element("button", { className: "tag", title: "Go to that tick" }));
    this.parts = [
      element("span", { className: "tag" }, kind),
      ...this.#buttons,
      element("code", { className: "condition" }, printable(text) + delay),
    ];
    this.refresh();
  }

  refresh(): void {
    const { monitor, traces, view } = this;
    for (const [run, button] of this.#buttons.entries()) {
      const extreme = extremeOf(traces[run] as TraceData, monitor);
      button.hidden = !extreme;
      if (!extreme) continue;
      const { tick, level } = extreme;
      const word = `${traces.length > 1 ? `${RUN_NAMES[run]} ` : ""}${monitor.kind === "rule" ? "least" : "greatest"}`;
      setText(button, `${word} ${rounded(level, 4)} at ${count(tick)}`);
      button.classList.toggle("bad", !(level >= 0));
      button.onclick = () => view.moveTo(tick, true);
    }
  }
}
