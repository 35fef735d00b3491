// The plots of the dimensions that the user picks.
import type { DimensionData } from "@sd-logic/report/document/data";
import { CardList, DimensionCards } from "@sd-logic/report/page/card-list";
import { byId, element } from "@sd-logic/report/page/dom";
import type { View } from "@sd-logic/report/page/view";
import { printable, withUnit } from "@sd-logic/show/text";
import type { PageSetup } from "../messages.js";
import { recall, remember } from "./storage.js";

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

function pickOf(dimension: DimensionData, checked: boolean, cards: DimensionCards) {
  const box = element("input", { type: "checkbox", checked });
  return {
    dimension,
    box,
    cards,
    label: element("label", {}, box, printable(withUnit(dimension.name, dimension.unit))),
  };
}

export function addPicker(view: View, setup: PageSetup): void {
  const list = new CardList(view);
  const first = firstPicks(setup);
  const picks = view.data.dimensions.map((dimension) =>
    pickOf(dimension, first.has(dimension.name), new DimensionCards(dimension, list, view)),
  );
  byId("picks").append(...picks.map(({ label }) => label));
  byId("plots").append(...picks.map(({ cards }) => cards.host));
  function update(): void {
    for (const { cards, box } of picks) cards.update(box.checked);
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
