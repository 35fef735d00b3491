// The card that holds one plot, with its title and its values at the cursor.

import { abbreviated, rounded } from "@sd-logic/show/show";
import { count, printable } from "@sd-logic/show/text";
import type { DimensionData, LineData, PlotData } from "../document/data.js";
import type { Level } from "../thin/trace.js";
import { Chart, heightOf } from "./chart.js";
import { element, NONE, RUN_NAMES, setText } from "./dom.js";
import { levelAt } from "./lookup.js";
import { MarginHeader } from "./margin.js";
import { penOf } from "./style.js";
import type { View } from "./view.js";

function textOf(level: Level, { labels }: PlotData): string {
  if (level === null) return NONE;
  return labels ? printable(labels[level] ?? "") : rounded(level, 6);
}

export class Card {
  readonly root = element("section", { className: "card plot" });
  readonly #host: HTMLElement | undefined;
  readonly #readouts: (() => void)[] = [];
  readonly #margin: MarginHeader | undefined;
  #chart: Chart | undefined;

  constructor(
    readonly dimension: DimensionData,
    readonly plot: PlotData,
    private readonly view: View,
    /** Whether it never changes, and so needs no chart. */
    isFlat = false,
  ) {
    const { unit, differsFrom, monitor } = dimension;
    const name = element("button", { className: "name", onclick: () => view.choose(dimension) }, printable(plot.title));
    const header = element("header", {}, element("h2", {}, name));
    const stride = Math.max(...plot.lines.flatMap(({ traces }) => traces.map((trace) => trace.stride)));
    if (unit) header.append(element("span", { className: "unit" }, printable(unit)));
    this.#margin = monitor && new MarginHeader(monitor, plot.lines[0]?.traces ?? [], view);
    header.append(...(this.#margin?.parts ?? []));
    if (isFlat) header.append(element("span", { className: "tag" }, "constant"));
    if (!isFlat && plot.lines.length > 1 && view.data.runs > 1)
      header.append(element("span", { className: "tag" }, "B dashed"));
    if (stride > 1) {
      const [tag, title] = dimension.isSampled
        ? [`one tick in ${count(stride)}`, "A spike may be missing. For more detail, use --from and --to."]
        : ["thinned", `Of every ${count(stride)} ticks it shows the first, last, lowest and highest value.`];
      header.append(element("span", { className: "tag", title }, tag));
    }
    if (differsFrom !== undefined && !isFlat) {
      const title = "Go to the first tick where the runs differ in this dimension";
      const whole = dimension.plots.length > 1 ? `${printable(dimension.name)} ` : "";
      const text = `${whole}≠ from ${count(differsFrom)}`;
      const onclick = (): void => view.moveTo(differsFrom, true);
      header.append(element("button", { className: "tag bad", title, onclick }, text));
    }
    header.append(
      element("div", { className: "legend" }, ...plot.lines.map((line, index) => this.#legend(line, index))),
    );
    this.root.append(header);
    this.root.classList.toggle("chosen", dimension === view.chosen);
    this.root.classList.toggle("constant", isFlat);
    if (isFlat) return;
    this.#host = this.root.appendChild(element("div"));
    this.#host.style.height = `${heightOf(plot)}px`;
  }

  refresh(): void {
    const extras = { monitor: this.dimension.monitor, clicked: (): void => this.view.choose(this.dimension) };
    if (this.#host?.clientWidth) this.#chart ??= new Chart(this.#host, this.plot, this.view, extras);
    this.#margin?.refresh();
    this.#chart?.refresh();
    this.moveCursor();
  }

  moveCursor(): void {
    this.#chart?.moveCursor();
    for (const readout of this.#readouts) readout();
  }

  release(): void {
    this.#chart?.destroy();
    this.#chart = undefined;
  }

  #legend({ name, traces }: LineData, index: number): HTMLElement {
    const { plot, view, dimension } = this;
    const own = name.slice(name.startsWith(plot.title) ? plot.title.length : dimension.name.length);
    const entry = element("span", {}, element("i", {}, printable(own)));
    for (const [run, trace] of traces.entries()) {
      const output = entry.appendChild(element("output", { ariaLive: "off" }));
      output.style.color = penOf(index, plot.lines.length, run, traces.length).colour;
      if (traces.length > 1) output.dataset.run = RUN_NAMES[run];
      this.#readouts.push(() => {
        const { level, exact } = levelAt(trace, view.tick);
        // A dimension that is this line alone may be known at more ticks than its plot is.
        const value = exact || name !== dimension.name ? undefined : view.read(dimension);
        if (value?.tick === view.tick) setText(output, printable(abbreviated(value.texts[run] ?? NONE, 40)));
        else setText(output, (exact ? "" : "~") + textOf(level, plot));
      });
    }
    return entry;
  }
}
