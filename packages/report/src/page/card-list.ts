// The list of plot cards, which draws only those near the screen.
import type { Card } from "./card.js";
import { byId } from "./dom.js";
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
