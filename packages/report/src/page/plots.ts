// A report's plots: one card for each, and their filter.
import type { DimensionData, LineData, PageData, PlotData, TraceData } from "../document/data.js";
import type { TickRange } from "../thin/exact-ticks.js";
import { Card } from "./card.js";
import { CardList } from "./card-list.js";
import { byId } from "./dom.js";
import type { View } from "./view.js";

/** Whether it has one value throughout, in every run. */
function isConstant({ lines }: PlotData, { finished }: PageData): boolean {
  const isFlat = ({ ticks, levels }: TraceData, run: number): boolean => {
    const [first, last] = finished[run] as TickRange;
    return levels.length === 2 && levels[0] === levels[1] && ticks[0] === first && (ticks[1] as number) >= last;
  };
  return lines.every(({ traces }) => traces.every(isFlat) && new Set(traces.map(({ levels }) => levels[0])).size === 1);
}

export function addPlots(view: View): void {
  // Where two runs part is what a comparison is opened for. Rules and goals come next.
  const parting = ({ differsFrom = Number.MAX_SAFE_INTEGER }: DimensionData): number => differsFrom;
  const dimensions = view.data.dimensions.toSorted(
    (a, b) => parting(a) - parting(b) || Number(!a.monitor) - Number(!b.monitor),
  );
  const cards = dimensions.flatMap((each) =>
    each.plots.map((plot) => new Card(each, plot, view, !each.monitor && isConstant(plot, view.data))),
  );
  const list = new CardList(view);
  for (const card of cards) {
    byId(card.root.classList.contains("constant") ? "constants" : "plots").append(card.root);
    list.add(card);
  }

  const filter = byId<HTMLInputElement>("filter");
  filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = ({ name }: LineData): boolean => words.some((word) => name.toLowerCase().includes(word));
    for (const { root, plot } of cards) root.hidden = words.length > 0 && !plot.lines.some(matches);
    byId("no-match").hidden = words.length === 0 || cards.some(({ root }) => !root.hidden);
  });
}
