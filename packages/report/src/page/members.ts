// The menu of the members of each `instances`, and the plots of the one that is picked.
import { printable } from "@sd-logic/show/text";
import { CardList, DimensionCards } from "./card-list.js";
import { byId, setText } from "./dom.js";
import type { View } from "./view.js";

function hintOf({ member, data }: View): string {
  if (member) return "";
  if (data.groups.every(({ members }) => members.length === 0)) return "There is none, or there are too many to show.";
  return data.groups.some(({ axes }) => axes) ? "Pick one here, or click its dot on the track." : "";
}

export function addMembers(view: View): void {
  if (view.data.groups.length === 0) return;
  byId("members").hidden = false;
  const menu = byId<HTMLSelectElement>("member");
  const options = new Map<string, HTMLOptionElement>();
  const list = new CardList(view);
  let cards: DimensionCards[] = [];

  menu.addEventListener("change", () => view.showMember(menu.value));
  view.watch(["lines", "member"], () => {
    const shown = view.member?.member.name;
    const names = new Set(view.data.groups.flatMap(({ members }) => members.map(({ name }) => name)));
    for (const [name, option] of options)
      if (!names.has(name) && name !== shown && options.delete(name)) option.remove();
    for (const name of names)
      if (!options.has(name)) options.set(name, menu.appendChild(new Option(printable(name), name)));
    if (menu.value !== (shown ?? "")) menu.value = shown ?? "";
    setText(byId("member-hint"), hintOf(view));
  });
  view.watch(["member"], () => {
    for (const each of cards) each.update(false);
    cards = (view.member?.dimensions ?? []).map((dimension) => new DimensionCards(dimension, list, view));
    byId("member-plots").replaceChildren(...cards.map(({ host }) => host));
  });
  view.watch(["lines", "member"], () => {
    for (const each of cards) each.update(true);
  });
}
