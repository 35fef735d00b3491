// The plots of the dimensions that the user picks.
import type { DimensionData } from "@sd-logic/report/document/data";
import { Card } from "@sd-logic/report/page/card";
import { CardList } from "@sd-logic/report/page/card-list";
import { byId, element } from "@sd-logic/report/page/dom";
import type { View } from "@sd-logic/report/page/view";
import { printable, withUnit } from "@sd-logic/show/text";
import type { PageSetup } from "../messages.js";
import { recall, remember } from "./storage.js";
import { shapeOf } from "./store.js";

const AT_FIRST = 3;

/** The picks that were remembered, if they are of this model. Else its first few margins and numbers. */
function firstPicks({ fields }: PageSetup): Set<unknown> {
  const kept = recall("plots");
  if (Array.isArray(kept) && (kept.length === 0 || fields.some(({ name }) => kept.includes(name))))
    return new Set(kept);
  const own = fields.filter(({ internal, range }) => !internal && !range);
  const numbers = own.filter(({ kind }) => kind === "number").sort((a, b) => Number(!a.monitor) - Number(!b.monitor));
  return new Set((numbers.length > 0 ? numbers : own).slice(0, AT_FIRST).map(({ name }) => name));
}

class Pick {
  readonly box: HTMLInputElement;
  readonly label: HTMLElement;
  readonly host = element("div", { className: "picked" });
  #cards: Card[] = [];
  #shape = "";

  constructor(
    readonly dimension: DimensionData,
    checked: boolean,
  ) {
    this.box = element("input", { type: "checkbox", checked });
    this.label = element("label", {}, this.box, printable(withUnit(dimension.name, dimension.unit)));
  }

  /** Makes its cards anew, if it was ticked or cleared, or has other lines. */
  update(list: CardList, view: View): void {
    const { dimension, box } = this;
    const shape = box.checked ? shapeOf(dimension) : "";
    if (shape === this.#shape) return;
    this.#shape = shape;
    for (const card of this.#cards) list.remove(card);
    this.#cards = box.checked ? dimension.plots.map((plot) => new Card(dimension, plot, view)) : [];
    this.host.replaceChildren(...this.#cards.map(({ root }) => root));
    for (const card of this.#cards) list.add(card);
    if (box.checked && this.#cards.length === 0)
      this.host.append(
        element("p", { className: "muted" }, `${printable(dimension.name)} has nothing to plot so far.`),
      );
  }
}

export function addPicker(view: View, setup: PageSetup): void {
  const list = new CardList(view);
  const first = firstPicks(setup);
  const picks = view.data.dimensions.map((dimension) => new Pick(dimension, first.has(dimension.name)));
  byId("picks").append(...picks.map(({ label }) => label));
  byId("plots").append(...picks.map(({ host }) => host));
  function update(): void {
    for (const pick of picks) pick.update(list, view);
  }
  function changed(): void {
    remember(
      "plots",
      picks.filter(({ box }) => box.checked).map(({ dimension }) => dimension.name),
    );
    update();
  }
  view.watch(["lines"], update);
  byId("picks").addEventListener("change", changed);
  view.watch(["choice"], () => {
    const pick = picks.find(({ dimension }) => dimension === view.chosen);
    if (!pick || pick.box.checked) return;
    pick.box.checked = true;
    changed();
  });

  const [picker, filter] = [byId<HTMLDetailsElement>("picker"), byId<HTMLInputElement>("filter")];
  filter.addEventListener("input", () => {
    for (const { label, dimension } of picks)
      label.hidden = !dimension.name.toLowerCase().includes(filter.value.trim().toLowerCase());
  });
  document.addEventListener("pointerdown", ({ target }) => {
    picker.open &&= picker.contains(target as Node);
  });
}
