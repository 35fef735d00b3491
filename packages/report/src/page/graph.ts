// The values and states at the cursor, on the model's graph.
import { graphFromJson } from "@sd-logic/graph/json";
import { abbreviated } from "@sd-logic/show/show";
import { clip, printable } from "@sd-logic/show/text";
import type { DimensionData } from "../document/data.js";
import { byId, NONE, setText } from "./dom.js";
import { dataOf, GraphViewer, TOP_LEVEL } from "./graph-viewer.js";
import { MEMBER_VALUE_WIDTH } from "./member-plots.js";
import { RUN_COLOURS } from "./style.js";
import { runningStates } from "./timeline.js";
import { decorate, markOf, reveal } from "./value-marks.js";
import type { View } from "./view.js";

function writeValue(row: Element, dimension: DimensionData, view: View): void {
  const value = view.read(dimension);
  const { valueWidth } = dimension;
  // Equal values are written once.
  const texts = value.differs ? value.texts : [...new Set(value.texts)];
  for (const [run, slot] of row.querySelectorAll(".value").entries()) {
    const text = markOf(value, view) + printable(abbreviated(texts[run] ?? NONE, 2 * valueWidth));
    setText(slot, run < texts.length ? clip(text, valueWidth) : "");
    slot.setAttribute("fill", texts.length > 1 ? (RUN_COLOURS[run] as string) : "#17458f");
  }
  decorate(row, value, view);
  row.classList.toggle("chosen", dimension === view.chosen);
}

export function addGraph(view: View): void {
  const { dimensions, groups, runs, graph } = view.data;
  const host = byId("graph");
  const fields = groups.flatMap((group) => group.fields);
  const drawn = [...dimensions, ...fields.map(({ name }) => ({ name, valueWidth: MEMBER_VALUE_WIDTH }))];
  /** The body of an `instances` is drawn once, with the values of the member that is shown. */
  function dimensionAt(key: number): DimensionData | undefined {
    const { member } = view;
    const field = fields[key - dimensions.length];
    return field ? member?.dimensions[member.group.fields.indexOf(field)] : dimensions[key];
  }
  function update(): void {
    if (host.hidden) return;
    for (const row of host.querySelectorAll("[data-key]")) {
      const dimension = dimensionAt(dataOf<number>(row, "key"));
      if (dimension) writeValue(row, dimension, view);
      else for (const slot of row.querySelectorAll(".value")) setText(slot, "");
    }
    const running = runningStates(view);
    for (const part of host.querySelectorAll("[data-state]"))
      part.classList.toggle("running", running.has(JSON.stringify(dataOf(part, "state"))));
  }
  const viewer = new GraphViewer(graphFromJson(graph), {
    values: new Map(drawn.map(({ name, valueWidth }, key) => [name, { key, lines: runs, characters: valueWidth }])),
    drawn: update,
    picked(name) {
      const dimension = dimensionAt(drawn.findIndex((each) => each.name === name));
      if (dimension) reveal(view, dimension);
    },
  });
  viewer.show(TOP_LEVEL);
  view.watch(["cursor", "choice", "member"], update);
  byId("widen").addEventListener("click", () => {
    byId("widen").ariaPressed = String(document.body.classList.toggle("widened"));
  });
}
