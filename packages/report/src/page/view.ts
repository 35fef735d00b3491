// What all parts of the page share: the cursor, the visible ticks and the chosen dimension.
import type { DimensionData, GroupData, MemberData, PageData, TimelineRowData } from "../document/data.js";
import { ExactTicks, type TickRange } from "../thin/exact-ticks.js";
import { type ValueAtTick, valueAtTick } from "./lookup.js";
import { type MemberPlots, memberPlotsOf } from "./member-plots.js";

/** Only a live page has new `"ticks"`, and new `"lines"` or labels. */
type Change = "cursor" | "range" | "choice" | "member" | "ticks" | "lines";

/** The fewest ticks that a plot zooms in to. */
const MIN_RANGE = 4;

const clamp = (n: number, [low, high]: TickRange): number => Math.min(Math.max(n, low), high);

export class View {
  tick: number;
  range: TickRange;
  /** Whether the cursor stays put while the mouse moves. */
  held: boolean;
  chosen: DimensionData | undefined;
  /** The member of an `instances` whose plots and states are shown. */
  member: MemberPlots | undefined;
  readonly exact: ExactTicks;
  readonly #strides: readonly number[];
  readonly #listeners: Record<Change, (() => void)[]> = {
    cursor: [],
    range: [],
    choice: [],
    member: [],
    ticks: [],
    lines: [],
  };

  constructor(readonly data: PageData) {
    const [mark] = data.marks;
    this.exact = new ExactTicks(data.exact);
    this.range = data.span;
    this.tick = mark?.tick ?? data.span[1];
    this.held = false;
    this.chosen = data.dimensions[mark?.dimension ?? -1];
    this.#strides = [...new Set(data.dimensions.map(({ stride }) => stride))].sort((a, b) => a - b);
  }

  get timelineRows(): readonly TimelineRowData[] {
    return [...this.data.timelineRows, ...(this.member?.timelineRows ?? [])];
  }

  get dimensions(): readonly DimensionData[] {
    return [...(this.member?.dimensions ?? []), ...this.data.dimensions];
  }

  /** Calls `listener` now and after each such change. */
  watch(changes: readonly Change[], listener: () => void): void {
    for (const change of changes) this.#listeners[change].push(listener);
    listener();
  }

  read(dimension: DimensionData): ValueAtTick {
    return valueAtTick(dimension, this.exact, this.tick);
  }

  /** The tick within `slack` of `tick` at which the most dimensions are known, or else the nearest at which any is. */
  snap(tick: number, slack: number): number {
    const stride = this.#strides.findLast((each) => each <= slack) ?? this.#strides[0] ?? 1;
    const whole = clamp(Math.round(tick), this.data.span);
    if (this.exact.has(whole)) return whole;
    const [before, after] = [this.exact.previous(whole, stride), this.exact.next(whole, stride)];
    return tick - before <= after - tick ? before : after;
  }

  /** Moves the cursor, and the plots too if it would leave them. */
  moveTo(tick: number, held = this.held): void {
    this.tick = clamp(Math.round(tick), this.data.span);
    this.held = held;
    const [from, to] = this.range;
    if (this.tick < from || this.tick > to) this.show(this.tick - (to - from) / 2, this.tick + (to - from) / 2);
    this.announce("cursor");
  }

  /** Moves the cursor by a number of kept ticks. */
  step(steps: number): void {
    const [stride = 1] = this.#strides;
    let { tick } = this;
    for (let i = 0; i < Math.abs(steps); i++) {
      tick = steps > 0 ? this.exact.next(tick + 1, stride) : this.exact.previous(tick - 1, stride);
    }
    this.moveTo(tick);
  }

  show(from: number, to: number): void {
    const [first, last] = this.data.span;
    const length = Math.min(Math.max(to - from, MIN_RANGE), last - first);
    const start = clamp((from + to - length) / 2, [first, last - length]);
    this.range = [start, start + length];
    this.announce("range");
  }

  /** Scales the visible ticks by `factor`, around `centre`. */
  zoom(factor: number, centre = clamp(this.tick, this.range)): void {
    const [from, to] = this.range;
    this.show(centre + (from - centre) * factor, centre + (to - centre) * factor);
  }

  choose(dimension: DimensionData | undefined): void {
    this.chosen = dimension;
    this.announce("choice");
  }

  /** With a name that no member has, it shows none. */
  showMember(name: string | undefined): void {
    if (this.chosen && this.member?.dimensions.includes(this.chosen)) this.choose(undefined);
    this.member = undefined;
    for (const group of this.data.groups)
      for (const member of group.members) if (member.name === name) this.member = this.plotsOf(group, member);
    this.announce("member");
  }

  protected plotsOf(group: GroupData, member: MemberData): MemberPlots {
    return memberPlotsOf(this.data, group, member);
  }

  protected announce(change: Change): void {
    for (const listener of this.#listeners[change]) listener();
  }
}
