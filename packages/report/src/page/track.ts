// The card of the x-y plot, where its tracks are picked.
import { printable } from "@sd-logic/show/text";
import { byId, element } from "./dom.js";
import { type Coordinate, coordinatesOf, type Pair, pairsOf } from "./pairs.js";
import { penOf } from "./style.js";
import { TrackChart } from "./track-chart.js";
import type { View } from "./view.js";

const MAX_OFFERED = 8;
const MAX_AT_FIRST = 3;

function selector(axis: string, coordinates: readonly Coordinate[]): HTMLSelectElement {
  const options = [`${axis}…`, ...coordinates.map(({ name }) => printable(name))].map((text) => new Option(text));
  return element("select", { ariaLabel: `Another track's ${axis}` }, ...options);
}

export function addTrack(view: View): void {
  const coordinates = coordinatesOf(view.data.dimensions);
  if (coordinates.length < 2) return;
  const found = pairsOf(coordinates).slice(0, MAX_OFFERED);
  const offers = found.map((pair, index) => {
    const checked = index < MAX_AT_FIRST && pair.x.unit === found[0]?.x.unit;
    const box = element("input", { type: "checkbox", checked });
    return { pair, box, label: element("label", {}, box, printable(`${pair.x.name}, ${pair.y.name}`)) };
  });
  const selectors = ["x", "y"].map((axis) => selector(axis, coordinates));
  const host = byId("track-chart");
  let chart: TrackChart | undefined;

  function redraw(): void {
    const ticked = offers.filter(({ box }) => box.checked);
    const [x, y] = selectors.map(({ selectedIndex }) => coordinates[selectedIndex - 1]);
    const pairs: Pair[] = [...ticked.map(({ pair }) => pair), ...(x && y ? [{ x, y }] : [])];
    const colourAt = (index: number): string =>
      index < 0 || pairs.length < 2 ? "" : penOf(index, pairs.length, 0, 1).colour;
    for (const offer of offers) offer.label.style.color = colourAt(ticked.indexOf(offer));
    for (const { style } of selectors) style.color = colourAt(x && y ? ticked.length : -1);
    chart?.destroy();
    host.hidden = pairs.length === 0;
    chart = host.hidden ? undefined : new TrackChart(host, pairs, view);
  }

  const choices = byId("track-choices");
  choices.append(...offers.map(({ label }) => label), element("span", {}, ...selectors));
  choices.addEventListener("change", redraw);
  byId("track").hidden = false;
  redraw();
  new ResizeObserver(() => chart?.refresh()).observe(host);
  view.watch(["range"], () => chart?.fit());
  view.watch(["cursor"], () => chart?.moveCursor());
}
