// The values at the cursor, on the model's graph.

import { brief } from "@sd-logic/show/show";
import { clip, printable } from "@sd-logic/show/text";
import type { DimensionData } from "../document/data.js";
import { byId, NONE, setText } from "./dom.js";
import { decorate, markOf, reveal } from "./readings.js";
import { RUN_COLOURS } from "./style.js";
import { runningStates } from "./timeline.js";
import type { View } from "./view.js";

/** `text` over a number of lines, each broken after a comma where it can be. */
function wrap(text: string, { lines, characters }: DimensionData["box"]): string[] {
  if (lines === 1 || text.length <= characters) return [clip(text, characters)];
  const end = text.lastIndexOf(", ", characters - 1) + 1 || characters;
  return [text.slice(0, end), ...wrap(text.slice(end).trimStart(), { lines: lines - 1, characters })];
}

export function addGraph(view: View): void {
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
      const mark = markOf(reading, view);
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
  lightStates(host, view);
  addGraphZoom(host);
  function centre(): void {
    const [box, frame] = [host.querySelector(".chosen"), host].map((each) => each?.getBoundingClientRect());
    if (!box || !frame) return;
    if (box.top < frame.top || box.bottom > frame.bottom) host.scrollTop += box.top - frame.top - frame.height / 2;
    if (box.left < frame.left || box.right > frame.right) host.scrollLeft += box.left - frame.left - frame.width / 3;
  }
  view.watch(["choice"], centre);
}

function lightStates(host: HTMLElement, view: View): void {
  const charts = new Set(view.data.timelineRows.map(({ name }) => name));
  const parts = Array.from(host.querySelectorAll<SVGElement>("[data-state]")).flatMap((part) => {
    const name = JSON.parse(part.dataset.state as string) as [chart: string, state: string];
    return charts.has(name[0]) ? { part, key: JSON.stringify(name) } : [];
  });
  view.watch(["cursor"], () => {
    const running = runningStates(view);
    for (const { part, key } of parts) part.classList.toggle("running", running.has(key));
  });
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
  const [first, frame] = [host.querySelector(".state") ?? host.querySelector(".dimension"), host].map((each) =>
    each?.getBoundingClientRect(),
  );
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
