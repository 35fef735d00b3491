// The toolbar.
import { byId, setText } from "@sd-logic/report/page/dom";
import { count } from "@sd-logic/show/text";
import { recall, remember } from "./storage.js";
import type { LiveView } from "./view.js";

export function addControls(view: LiveView): void {
  const [pause, menu] = [byId("pause"), byId<HTMLSelectElement>("window")];
  for (const option of menu.options) option.selected ||= option.value === recall("window");
  view.seconds = Number(menu.value);
  menu.addEventListener("change", () => {
    remember("window", menu.value);
    view.seconds = Number(menu.value);
    view.pause(false);
  });
  pause.addEventListener("click", () => view.pause(!view.paused));
  view.watch(["cursor", "range"], () => {
    const { tick, data, paused } = view;
    pause.ariaPressed = String(paused);
    const time = data.periodMs ? `, ${((tick * data.periodMs) / 1000).toFixed(2)} s` : "";
    setText(byId("time"), `Tick ${count(tick)}${time}`);
  });
}
