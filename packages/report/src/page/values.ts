// The values at the cursor: on the model's graph, in a table, and in full for the chosen dimension.
import type { DimensionData } from "../report/data.js";
import { clip, count, printable, withUnit } from "../text.js";
import { brief } from "../values/show.js";
import { byId, element, NONE, RUN_NAMES, setText } from "./dom.js";
import type { Reading } from "./lookup.js";
import { RUN_COLOURS } from "./style.js";
import type { View } from "./view.js";

const TABLE_LENGTH = 160;

/** `text` over a number of lines, each broken after a comma where it can be. */
function wrap(text: string, { lines, characters }: DimensionData["box"]): string[] {
  if (lines === 1 || text.length <= characters) return [clip(text, characters)];
  const end = text.lastIndexOf(", ", characters - 1) + 1 || characters;
  return [text.slice(0, end), ...wrap(text.slice(end).trimStart(), { lines: lines - 1, characters })];
}

/** Shows a dimension's plots, unless they are above the graph, which would leave the screen. */
function reveal(view: View, dimension: DimensionData): void {
  view.choose(dimension);
  const isBeside = byId("model").offsetTop === byId("charts").offsetTop;
  if (isBeside) document.querySelector(".plot.chosen:not([hidden])")?.scrollIntoView({ block: "nearest" });
}

function decorate(target: Element, { tick, differs }: Reading, view: View): void {
  target.classList.toggle("differs", differs);
  target.classList.toggle("earlier", tick !== view.tick);
}

function addGraph(view: View): void {
  const host = byId("graph");
  const boxes = Array.from(host.querySelectorAll<SVGElement>("[data-key]"), (box) => {
    const dimension = view.data.dimensions[Number(box.dataset.key)] as DimensionData;
    box.addEventListener("click", () => reveal(view, dimension));
    return { box, dimension, slots: [...box.querySelectorAll<SVGElement>(".value")] };
  });
  view.watch(["cursor"], () => {
    for (const { box, dimension, slots } of boxes) {
      const reading = view.read(dimension);
      const { lines, characters } = dimension.box;
      const mark = reading.tick === view.tick ? "" : "~";
      // Equal values are written once.
      const texts = reading.differs ? reading.texts : [...new Set(reading.texts)];
      const room = { lines: slots.length / Math.max(1, texts.length), characters };
      const written = texts.flatMap((text, run) =>
        wrap(mark + printable(brief(text ?? NONE, 2 * lines * characters)), room).map((line) => ({ line, run })),
      );
      const skipped = Math.floor((slots.length - written.length) / 2);
      for (const [index, slot] of slots.entries()) {
        const { line = "", run = 0 } = written[index - skipped] ?? {};
        setText(slot, line);
        slot.setAttribute("fill", texts.length > 1 ? (RUN_COLOURS[run] as string) : "#1b2330");
      }
      decorate(box, reading, view);
    }
  });
  view.watch(["choice"], () => {
    for (const { box, dimension } of boxes) box.classList.toggle("chosen", dimension === view.chosen);
  });
  addGraphZoom(host);
  function centre(): void {
    const [box, frame] = [host.querySelector(".chosen"), host].map((each) => each?.getBoundingClientRect());
    if (!box || !frame) return;
    if (box.top < frame.top || box.bottom > frame.bottom) host.scrollTop += box.top - frame.top - frame.height / 2;
    if (box.left < frame.left || box.right > frame.right) host.scrollLeft += box.left - frame.left - frame.width / 3;
  }
  view.watch(["choice"], centre);
}

/** The graph opens as large as fits, but no smaller than can be read. */
function addGraphZoom(host: HTMLElement): void {
  const svg = host.querySelector("svg") as SVGSVGElement;
  const { width, height } = svg.viewBox.baseVal;
  let scale = 1;
  function setScale(wanted: number): void {
    const [x, y] = [host.scrollLeft + host.clientWidth / 2, host.scrollTop + host.clientHeight / 2];
    const change = wanted / scale;
    scale = wanted;
    Object.assign(svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    host.scrollTo(x * change - host.clientWidth / 2, y * change - host.clientHeight / 2);
  }
  function fitted(): number {
    const across = Math.max(0.7, (host.clientWidth - 4) / width);
    return Math.min(1, across, Math.max(0.8, (host.clientHeight - 4) / height));
  }
  setScale(fitted());
  const [first, frame] = [host.querySelector(".dimension"), host].map((each) => each?.getBoundingClientRect());
  if (first && frame) host.scrollTo(host.scrollLeft + first.left + first.width / 2 - frame.left - frame.width / 2, 0);
  byId("widen").addEventListener("click", () => {
    byId("widen").ariaPressed = String(document.body.classList.toggle("widened"));
    setScale(fitted());
  });
  byId("graph-in").addEventListener("click", () => setScale(Math.min(3, scale * 1.25)));
  byId("graph-out").addEventListener("click", () => setScale(Math.max(0.05, scale / 1.25)));
  host.addEventListener("mousemove", ({ buttons, movementX, movementY }) => {
    if (buttons === 1) host.scrollBy(-movementX, -movementY);
  });
}

function addTable(view: View): void {
  const table = byId<HTMLTableElement>("table");
  const { dimensions, runs } = view.data;
  const rows = dimensions.map((dimension) => {
    const title = printable(withUnit(dimension.name, dimension.unit));
    const name = element("button", { className: "name", onclick: () => reveal(view, dimension) }, title);
    const cells = RUN_NAMES.slice(0, runs).map((run) => element("td", { className: runs > 1 ? `run-${run}` : "" }));
    return {
      dimension,
      cells,
      row: table.appendChild(element("tr", {}, element("th", { scope: "row" }, name), ...cells)),
    };
  });
  function fill(): void {
    for (const { dimension, cells, row } of byId("table-panel").hidden ? [] : rows) {
      const reading = view.read(dimension);
      const mark = reading.tick === view.tick ? "" : "~";
      for (const [run, cell] of cells.entries()) {
        setText(cell, mark + printable(clip(reading.texts[run] ?? NONE, TABLE_LENGTH)));
      }
      decorate(row, reading, view);
    }
  }
  view.watch(["cursor"], fill);
  for (const tab of ["graph", "table"]) {
    byId(`show-${tab}`).addEventListener("click", () => {
      for (const each of ["graph", "table"]) byId(`show-${each}`).ariaPressed = String(each === tab);
      for (const id of ["graph", "graph-in", "graph-out"]) byId(id).hidden = tab !== "graph";
      byId("table-panel").hidden = tab !== "table";
      fill();
    });
  }
}

function addDetail(view: View): void {
  const { runs } = view.data;
  const title = element("h3");
  const outputs = RUN_NAMES.slice(0, runs).map((run) => element("p", { className: runs > 1 ? `run-${run}` : "" }));
  byId("detail").append(title, ...outputs);
  view.watch(["cursor", "choice"], () => {
    if (!view.chosen) return setText(title, "Click a dimension to see its whole value.");
    const { tick, texts } = view.read(view.chosen);
    const note = tick === view.tick ? "" : `, the last that is kept before ${count(view.tick)}`;
    setText(title, `${printable(withUnit(view.chosen.name, view.chosen.unit))} at tick ${count(tick)}${note}`);
    for (const [run, output] of outputs.entries()) setText(output, printable(texts[run] ?? "no value"));
  });
}

export function addValues(view: View): void {
  addDetail(view);
  addTable(view);
  addGraph(view);
}
