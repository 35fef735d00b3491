// The list of plot cards, which draws only those near the screen.
import { printable } from "@sd-logic/show/text";
import type { DimensionData } from "../document/data.js";
import { Card } from "./card.js";
import { byId, element } from "./dom.js";
import type { View } from "./view.js";

/** Keeps cards up to date. Only those near the screen have a chart, so a page may have thousands. */
export class CardList {
  readonly #byRoot = new Map<Element, Card>();
  readonly #visible = new Set<Card>();
  readonly #observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const card = this.#byRoot.get(target);
        if (!card) continue;
        this.#visible[isIntersecting ? "add" : "delete"](card);
        card[isIntersecting ? "refresh" : "release"]();
      }
    },
    { rootMargin: "600px", scrollMargin: "600px" },
  );

  constructor(view: View) {
    const refresh = (): void => {
      for (const card of this.#visible) card.refresh();
    };
    new ResizeObserver(refresh).observe(byId("plots"));
    view.watch(["range"], refresh);
    view.watch(["cursor"], () => {
      for (const card of this.#visible) card.moveCursor();
    });
    view.watch(["choice"], () => {
      for (const { root, dimension } of this.#byRoot.values())
        root.classList.toggle("chosen", dimension === view.chosen);
    });
  }

  add(card: Card): void {
    this.#byRoot.set(card.root, card);
    this.#observer.observe(card.root);
  }

  remove(card: Card): void {
    this.#byRoot.delete(card.root);
    this.#visible.delete(card);
    this.#observer.unobserve(card.root);
    card.release();
    card.root.remove();
  }
}

/** What tells two lists of plots apart, short of their points. */
const shapeOf = ({ plots }: DimensionData): string =>
  JSON.stringify(plots.map(({ title, labels, lines }) => [title, labels, lines.map(({ name }) => name)]));

/** The cards of a dimension that comes and goes, or gains lines. */
export class DimensionCards {
  readonly host: HTMLElement = element("div", { className: "picked" });
  #cards: Card[] = [];
  #shape = "";

  constructor(
    private readonly dimension: DimensionData,
    private readonly list: CardList,
    private readonly view: View,
  ) {}

  /** Makes its cards anew, if it was shown or hidden, or has other lines. */
  update(isShown: boolean): void {
    const { dimension, list, view } = this;
    const shape = isShown ? shapeOf(dimension) : "";
    if (shape === this.#shape) return;
    this.#shape = shape;
    for (const card of this.#cards) list.remove(card);
    this.#cards = isShown ? dimension.plots.map((plot) => new Card(dimension, plot, view)) : [];
    this.host.replaceChildren(...this.#cards.map(({ root }) => root));
    for (const card of this.#cards) list.add(card);
    if (isShown && this.#cards.length === 0)
      this.host.append(element("p", { className: "muted" }, `${printable(dimension.name)} has nothing to plot.`));
  }
}
