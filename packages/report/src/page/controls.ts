// The toolbar and the keys.
import { rounded } from "@sd-logic/show/show";
import { byId, setText } from "./dom.js";
import type { View } from "./view.js";

/** How many ticks show on either side of a mark that is jumped to. */
const CLOSE_UP = 40;

function actionOf({ key, shiftKey }: KeyboardEvent, view: View): (() => void) | undefined {
  const steps = shiftKey ? 10 : 1;
  const [first, last] = view.data.span;
  const actions: Record<string, () => void> = {
    ArrowLeft: () => view.step(-steps),
    ArrowRight: () => view.step(steps),
    Home: () => view.moveTo(first),
    End: () => view.moveTo(last),
    "+": () => view.zoom(1 / 2),
    "=": () => view.zoom(1 / 2),
    "-": () => view.zoom(2),
    "0": () => view.show(first, last),
    Escape: () => view.moveTo(view.tick, false),
  };
  return actions[key];
}

export function addControls(view: View): void {
  const { span, periodMs, marks, dimensions } = view.data;
  const slider = byId<HTMLInputElement>("slider");
  const field = byId<HTMLInputElement>("tick");
  for (const input of [slider, field]) Object.assign(input, { min: span[0], max: span[1] });
  slider.addEventListener("input", () => view.moveTo(view.snap(slider.valueAsNumber, 1)));
  field.addEventListener("change", () => view.moveTo(field.value === "" ? view.tick : field.valueAsNumber, true));
  byId("hold").addEventListener("click", () => view.moveTo(view.tick, !view.held));
  byId("zoom-in").addEventListener("click", () => view.zoom(1 / 2));
  byId("zoom-out").addEventListener("click", () => view.zoom(2));
  byId("zoom-all").addEventListener("click", () => view.show(...span));
  for (const [index, { tick, dimension }] of marks.entries()) {
    byId(`mark-${index}`).addEventListener("click", () => {
      view.show(tick - CLOSE_UP, tick + CLOSE_UP);
      view.moveTo(tick, true);
      view.choose(dimensions[dimension ?? -1] ?? view.chosen);
      document.querySelector(".plot.chosen")?.scrollIntoView({ block: "nearest" });
    });
  }
  document.addEventListener("keydown", (event) => {
    const isTyping = (event.target as Element).matches("#tick, #filter, select");
    const action = isTyping || event.ctrlKey || event.metaKey || event.altKey ? undefined : actionOf(event, view);
    if (action) event.preventDefault();
    action?.();
  });
  view.watch(["cursor"], () => {
    slider.value = field.value = String(view.tick);
    byId("hold").ariaPressed = String(view.held);
    setText(byId("time"), periodMs ? `${rounded((view.tick * periodMs) / 1000, 8)} s` : "");
  });
  view.watch(["range"], () => {
    const part = (tick: number): string => `${(100 * (tick - span[0])) / (span[1] - span[0] || 1)}%`;
    slider.style.setProperty("--from", part(view.range[0]));
    slider.style.setProperty("--to", part(view.range[1]));
    byId<HTMLButtonElement>("zoom-all").disabled = view.range[1] - view.range[0] >= span[1] - span[0];
  });
}
