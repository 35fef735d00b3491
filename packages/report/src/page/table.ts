// The values at the cursor with all their digits: in a table, and whole for the chosen dimension.
import { clip, count, printable, withUnit } from "@sd-logic/show/text";
import type { DimensionData } from "../document/data.js";
import { byId, element, NONE, RUN_NAMES, setText } from "./dom.js";
import { showTab } from "./graph-viewer.js";
import { decorate, markOf, reveal } from "./value-marks.js";
import type { View } from "./view.js";

const TABLE_LENGTH = 160;

function rowOf(dimension: DimensionData, view: View) {
  const { runs } = view.data;
  const title = printable(withUnit(dimension.name, dimension.unit));
  const name = element("button", { className: "name", onclick: () => reveal(view, dimension) }, title);
  const cells = RUN_NAMES.slice(0, runs).map((run) => element("td", { className: runs > 1 ? `run-${run}` : "" }));
  return { dimension, cells, row: element("tr", {}, element("th", { scope: "row" }, name), ...cells) };
}

export function addTable(view: View): void {
  let rows: ReturnType<typeof rowOf>[] = [];
  view.watch(["member"], () => {
    rows = view.dimensions.map((dimension) => rowOf(dimension, view));
    byId("table").replaceChildren(...rows.map(({ row }) => row));
  });
  function fill(): void {
    for (const { dimension, cells, row } of byId("table-panel").hidden ? [] : rows) {
      const value = view.read(dimension);
      const mark = markOf(value, view);
      for (const [run, cell] of cells.entries()) {
        setText(cell, mark + printable(clip(value.texts[run] ?? NONE, TABLE_LENGTH)));
      }
      decorate(row, value, view);
    }
  }
  view.watch(["cursor", "member"], fill);
  byId("show-table").addEventListener("click", () => {
    showTab("table");
    fill();
  });
}

export function addDetail(view: View): void {
  const { runs } = view.data;
  const title = element("h3");
  const outputs = RUN_NAMES.slice(0, runs).map((run) => element("p", { className: runs > 1 ? `run-${run}` : "" }));
  byId("detail").append(title, ...outputs);
  view.watch(["cursor", "choice"], () => {
    byId("detail").hidden = !view.chosen;
    if (!view.chosen) return;
    const { tick, texts } = view.read(view.chosen);
    const note = tick === view.tick ? "" : `, the last that is kept before ${count(view.tick)}`;
    setText(title, `${printable(withUnit(view.chosen.name, view.chosen.unit))} at tick ${count(tick)}${note}`);
    for (const [run, output] of outputs.entries()) setText(output, printable(texts[run] ?? "no value"));
  });
}
