import type { DimensionData, GroupData, MemberData } from "@sd-logic/report/document/data";
import type { ValueAtTick } from "@sd-logic/report/page/lookup";
import type { MemberPlots } from "@sd-logic/report/page/member-plots";
import { View } from "@sd-logic/report/page/view";
import type { Store } from "./store.js";

/** How often the page looks for new lines and labels. */
const REPLOT_MS = 400;

/** A view that follows the newest tick, until it is paused. Then it is a report of the ticks that it has. */
export class LiveView extends View {
  paused = false;
  /** How much it shows while it follows. */
  seconds = Infinity;
  #replotted = -Infinity;
  #isStale = false;

  constructor(private readonly store: Store) {
    super(store.data);
  }

  override read(dimension: DimensionData): ValueAtTick {
    return this.store.read(dimension, this.tick);
  }

  override snap(tick: number): number {
    return this.store.keptAt(Math.round(tick));
  }

  /** While it follows, only a click moves the cursor. */
  override moveTo(tick: number, held = this.held): void {
    this.paused ||= held;
    if (this.paused) super.moveTo(tick, held);
  }

  override show(from: number, to: number): void {
    this.paused = true;
    super.show(from, to);
  }

  protected override plotsOf(group: GroupData, member: MemberData): MemberPlots {
    return this.store.plotMember(group, member);
  }

  pause(paused: boolean): void {
    this.paused = paused;
    this.held = false;
    if (paused) this.announce("cursor");
    else this.follow(true);
  }

  /** Catches up with the frames that have come. */
  follow(always = false): void {
    if (this.paused) return;
    const grew = this.store.advance();
    this.#isStale ||= grew;
    const [, newest] = this.data.span;
    if (grew || always) [this.tick, this.range] = [newest, [this.store.startOf(this.seconds), newest]];
    if (this.#isStale && performance.now() - this.#replotted > REPLOT_MS) {
      this.store.replot();
      this.announce("lines");
      [this.#isStale, this.#replotted] = [false, performance.now()];
    }
    if (grew || always) for (const change of ["ticks", "range", "cursor"] as const) this.announce(change);
  }
}
