// The graph that can be folded, focused and zoomed. Reports, the live page and the graph's own page all use it.
import { hasStateChart } from "@sd-logic/graph/chart-facts";
import { type Focus, partOf } from "@sd-logic/graph/focus";
import { fold } from "@sd-logic/graph/fold";
import type { Graph, Group } from "@sd-logic/graph/graph";
import type { ValueRooms } from "@sd-logic/graph/shapes";
import { toSvg } from "@sd-logic/graph/svg";
import { printable } from "@sd-logic/show/text";
import { byId, setText } from "./dom.js";

/** A picture opens no smaller than this, at which its text is 10 pixels high. What is still too tall scrolls. */
const READABLE = 0.85;
const SCROLLBAR = 16;

/** What is shown, as plain data. */
export interface ViewerState {
  readonly view: "flow" | "states";
  /** The full names of the groups that are unfolded. */
  readonly open: readonly string[];
  readonly focus?: Focus | undefined;
}

export const TOP_LEVEL: ViewerState = { view: "flow", open: [] };

export interface ViewerOptions {
  readonly values?: ValueRooms;
  /** Hears of each new picture. */
  drawn?(state: ViewerState): void;
  /** Hears of a click on a dimension. */
  picked?(dimension: string): void;
}

/** The JSON in a `data-` attribute of the picture. */
export const dataOf = <T = string>(part: Element, name: string): T =>
  JSON.parse(part.getAttribute(`data-${name}`) as string) as T;

export class GraphViewer {
  readonly host = byId("graph");
  #state = TOP_LEVEL;
  #scale = 1;
  /** The pane's width when the picture was laid out. */
  #width = 0;
  /** A group that is the whole model is always open. */
  readonly #whole: string | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly options: ViewerOptions = {},
  ) {
    const top = fold(graph, () => false).nodes;
    this.#whole = top.length === 1 ? top[0]?.name : undefined;
    byId("show-states").hidden = !graph.nodes.some(hasStateChart);
    byId("show-graph").addEventListener("click", () => this.show({ ...this.#state, view: "flow" }));
    byId("show-states").addEventListener("click", () => this.show({ ...this.#state, view: "states" }));
    byId("graph-back").addEventListener("click", () =>
      this.show(this.#state.focus ? { ...this.#state, focus: undefined } : TOP_LEVEL),
    );
    byId("graph-in").addEventListener("click", () => this.#zoom(Math.min(3, this.#scale * 1.25)));
    byId("graph-out").addEventListener("click", () => this.#zoom(Math.max(0.05, this.#scale / 1.25)));
    this.#listen();
    new ResizeObserver(() => {
      const width = this.host.offsetWidth;
      if (width > 0 && width !== this.#width) this.show(this.#state);
    }).observe(this.host);
  }

  show(state: ViewerState): void {
    const { host, graph } = this;
    const { view, focus } = state;
    this.#state = state;
    showTab(view === "flow" ? "graph" : "states");
    this.#width = host.offsetWidth;
    const room = Math.max(100, this.#width - SCROLLBAR);
    const part = view === "states" ? graph : partOf(graph, this.#openGroups(), focus);
    // A model that was edited may have lost what was in focus.
    if (focus && part.nodes.length === 0) {
      this.show({ ...state, focus: undefined });
      return;
    }
    // The picture's text is escaped, and it has no scripts.
    host.innerHTML = toSvg(part, view, { maxWidth: room / READABLE, values: this.options.values });
    this.#explain();
    this.options.drawn?.(state);
    const { width, height } = this.#svg.viewBox.baseVal;
    this.#zoom(Math.max(READABLE, Math.min(1, room / width, (host.clientHeight - 2) / height)));
    host.scrollTo(host.scrollWidth, 0);
  }

  get #svg(): SVGSVGElement {
    return this.host.firstElementChild as SVGSVGElement;
  }

  #openGroups(): (group: Group) => boolean {
    if (this.#state.focus?.kind === "dimension") return () => true;
    return ({ label }) => this.#state.open.includes(label) || label === this.#whole;
  }

  /** Says what is shown, and how to go on. */
  #explain(): void {
    const { view, open, focus } = this.#state;
    const back = byId("graph-back");
    back.hidden = view === "states" || (!focus && open.length === 0);
    setText(back, focus ? "Back" : "Fold all");
    const advice = this.host.querySelector("[data-unfold]") ? "Click + to unfold, or a name" : "Click a name";
    const hint = focus ? `What ${printable(focus.name)} reads and feeds` : advice;
    setText(byId("graph-hint"), view === "states" ? "" : hint);
  }

  #zoom(scale: number): void {
    const { host } = this;
    const { width, height } = this.#svg.viewBox.baseVal;
    const [x, y] = [host.scrollLeft + host.clientWidth / 2, host.scrollTop + host.clientHeight / 2];
    const change = scale / this.#scale;
    this.#scale = scale;
    Object.assign(this.#svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    host.scrollTo(x * change - host.clientWidth / 2, y * change - host.clientHeight / 2);
  }

  #click(target: Element): void {
    const state = this.#state;
    const kind = (["dimension", "node", "unfold", "fold"] as const).find((each) => target.closest(`[data-${each}]`));
    if (!kind) return;
    const name = dataOf(target.closest(`[data-${kind}]`) as Element, kind);
    if (kind === "dimension" || kind === "node") {
      if (kind === "dimension") this.options.picked?.(name);
      const isAgain = state.focus?.kind === kind && state.focus.name === name;
      this.show({ ...state, focus: isAgain ? undefined : { kind, name } });
    } else {
      this.show({ ...state, open: kind === "unfold" ? [...state.open, name] : state.open.filter((it) => it !== name) });
    }
    this.#scrollTo(kind === "fold" ? "unfold" : kind === "unfold" ? "fold" : kind, name);
  }

  /** Scrolls to what was clicked, as it is drawn now, unless it is in the upper part of the pane already. */
  #scrollTo(kind: string, name: string): void {
    const { host } = this;
    const part = [...host.querySelectorAll(`[data-${kind}]`)].find((each) => dataOf(each, kind) === name);
    const top = (part ?? host).getBoundingClientRect().top - host.getBoundingClientRect().top;
    if (top > 0.6 * host.clientHeight) host.scrollTop = top - 0.2 * host.clientHeight;
  }

  #listen(): void {
    const { host } = this;
    let dragged = 0;
    host.addEventListener("mousedown", () => (dragged = 0));
    host.addEventListener("mousemove", ({ buttons, movementX, movementY }) => {
      if (buttons !== 1) return;
      dragged += Math.abs(movementX) + Math.abs(movementY);
      host.scrollBy(-movementX, -movementY);
    });
    host.addEventListener("click", ({ target }) => dragged < 5 && this.#click(target as Element));
    host.addEventListener("mouseover", ({ target }) => {
      const id = (target as Element).closest("[data-box]")?.getAttribute("data-box");
      for (const arrow of host.querySelectorAll(".traced")) arrow.classList.remove("traced");
      for (const arrow of id ? host.querySelectorAll(`[data-ends~="${id}"]`) : []) arrow.classList.add("traced");
    });
  }
}

/** Presses one of the panel's tabs, and shows what belongs to it. */
export function showTab(tab: "graph" | "states" | "table"): void {
  for (const button of byId("tabs").children) button.ariaPressed = String(button.id === `show-${tab}`);
  for (const id of ["graph", "graph-bar"]) byId(id).hidden = tab === "table";
  document.getElementById("table-panel")?.toggleAttribute("hidden", tab !== "table");
}
