// The card of the x-y plot, where its tracks are picked.
import { printable } from "@sd-logic/show/text";
import { byId, element } from "./dom.js";
import { type Coordinate, coordinatesOf, type Pair, pairsOf } from "./pairs.js";
import { penOf } from "./style.js";
import { TrackChart } from "./track-chart.js";
import type { View } from "./view.js";

const MAX_OFFERED = 8;
const MAX_AT_FIRST = 3;

const nameOf = ({ x, y }: Pair): string => `${x.name}, ${y.name}`;

/** The offered pairs and the two menus. They only grow, as a live page learns of more lines. */
class Choices {
  readonly #offers = new Map<string, { pair: Pair; box: HTMLInputElement; label: HTMLElement }>();
  readonly #listed = new Map<string, Coordinate>();
  readonly #menus = ["x", "y"].map((axis) =>
    element("select", { ariaLabel: `Another track's ${axis}` }, new Option(`${axis}…`)),
  );
  readonly #end = element("span", {}, ...this.#menus);

  constructor(host: HTMLElement) {
    host.append(this.#end);
  }

  /** Returns whether it has new pairs. */
  learn(coordinates: readonly Coordinate[]): boolean {
    for (const coordinate of coordinates.filter(({ name }) => !this.#listed.has(name))) {
      this.#listed.set(coordinate.name, coordinate);
      for (const menu of this.#menus) menu.append(new Option(printable(coordinate.name)));
    }
    const offers = this.#offers;
    const fresh = pairsOf(coordinates)
      .filter((pair) => !offers.has(nameOf(pair)))
      .slice(0, MAX_OFFERED - offers.size);
    for (const pair of fresh) {
      const [{ pair: first } = { pair }] = offers.values();
      const box = element("input", {
        type: "checkbox",
        checked: offers.size < MAX_AT_FIRST && pair.x.unit === first.x.unit,
      });
      const label = element("label", {}, box, printable(nameOf(pair)));
      offers.set(nameOf(pair), { pair, box, label });
      this.#end.before(label);
    }
    return fresh.length > 0;
  }

  /** The pairs to draw, which end with `more`. Their controls take the colours of their tracks. */
  pick(more: readonly Pair[]): Pair[] {
    const offers = [...this.#offers.values()];
    const ticked = offers.filter(({ box }) => box.checked);
    const [x, y] = this.#menus.map(({ selectedIndex }) => [...this.#listed.values()][selectedIndex - 1]);
    const pairs: Pair[] = [...ticked.map(({ pair }) => pair), ...(x && y ? [{ x, y }] : []), ...more];
    const colourAt = (index: number): string =>
      index < 0 || pairs.length < 2 ? "" : penOf(index, pairs.length, 0, 1).colour;
    for (const offer of offers) offer.label.style.color = colourAt(ticked.indexOf(offer));
    for (const { style } of this.#menus) style.color = colourAt(x && y ? ticked.length : -1);
    return pairs;
  }
}

/** The track of the member that is shown. */
function memberPairs({ member: shown }: View): Pair[] {
  const { group, member } = shown ?? {};
  const axes = group?.axes;
  if (!axes || !member?.tracks[0]) return [];
  const coordinate = (axis: keyof Pair): Coordinate => ({
    name: member.name + axes[axis].slice(`${group.name}[]`.length),
    unit: axes.unit,
    traces: member.tracks.map((track) => track[axis]),
  });
  return [{ x: coordinate("x"), y: coordinate("y") }];
}

export function addTrack(view: View): void {
  const [card, host] = [byId("track"), byId("track-chart")];
  const choices = new Choices(byId("track-choices"));
  let chart: TrackChart | undefined;

  const hasMembers = (): boolean => view.data.groups.some(({ axes }) => axes);
  function redraw(): void {
    const pairs = choices.pick(memberPairs(view));
    chart?.destroy();
    host.hidden = pairs.length === 0 && !hasMembers();
    chart = host.hidden ? undefined : new TrackChart(host, pairs, view);
  }

  view.watch(["lines"], () => {
    const coordinates = coordinatesOf(view.data.dimensions);
    const isNew = choices.learn(coordinates) || card.hidden || (!chart && hasMembers());
    if (!isNew || (coordinates.length < 2 && !hasMembers())) return;
    card.hidden = false;
    redraw();
  });
  card.addEventListener("change", redraw);
  view.watch(["member"], () => chart && redraw());
  new ResizeObserver(() => chart?.refresh()).observe(host);
  view.watch(["ticks"], () => chart?.reload());
  view.watch(["range"], () => chart?.fit());
  view.watch(["cursor"], () => chart?.moveCursor());
}
