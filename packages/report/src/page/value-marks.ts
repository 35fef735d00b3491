// What the graph and the table do alike with a dimension's value.
import type { DimensionData } from "../document/data.js";
import { byId } from "./dom.js";
import type { ValueAtTick } from "./lookup.js";
import type { View } from "./view.js";

/** Shows a dimension's plots, unless they are above the graph, which would leave the screen. */
export function reveal(view: View, dimension: DimensionData): void {
  view.choose(dimension);
  const isBeside = byId("model").offsetTop === byId("charts").offsetTop;
  if (isBeside) document.querySelector(".plot.chosen:not([hidden])")?.scrollIntoView({ block: "nearest" });
}

export function decorate(target: Element, { tick, differs }: ValueAtTick, view: View): void {
  target.classList.toggle("differs", differs);
  target.classList.toggle("earlier", tick !== view.tick);
}

/** Goes before a value that is from an earlier tick than the cursor's. */
export const markOf = ({ tick }: ValueAtTick, view: View): string => (tick === view.tick ? "" : "~");
