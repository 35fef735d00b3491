// Picks a behaviour's state for a tick. Deciding writes no dimension, so the behaviour around this one may ask
// whether it finishes, and then leave it all the same.
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { Frame } from "../lang/frame.js";
import { View } from "../lang/view.js";
import type { Ending, Scope } from "../node/step.js";
import type { Cursor, Kept } from "./cursor.js";
import type { Exit, State } from "./outline.js";
import type { StateTimeline, Visit } from "./timeline.js";

/** A state at one place in a model. */
export interface Placed {
  readonly state: State;
  readonly index: number;
  readonly scope: Scope;
  readonly endings: readonly Ending[];
  /** All that its steps estimate. */
  readonly written: readonly AnySd[];
}

/** A behaviour at one place in a model. */
export interface Layout {
  readonly path: string;
  readonly scope: Scope;
  readonly timeline: StateTimeline;
  readonly initial: string | undefined;
  readonly exits: readonly Exit[];
  /** By name. Having finished is a final state with no name. */
  readonly states: ReadonlyMap<string | undefined, Placed>;
  readonly cursor: AnySd;
  /** Only if some state resumes. */
  readonly kept: AnySd | undefined;
}

const NOTHING_KEPT: Kept = new Map();

/** Decides for one behaviour in one frame. */
export class Decider {
  /** The answer of `decide`. */
  cursor: Cursor | undefined;
  placed: Placed | undefined;
  kept = NOTHING_KEPT;
  elapsed = 0;
  endings: readonly Ending[] = [];
  /** What that answer holds for. */
  private attempt = -1;
  private serial = 0;
  private readonly visit: Visit;
  private readonly around: Visit | undefined;
  private readonly outside: View;
  private readonly views: View[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly frame: Frame,
  ) {
    this.visit = layout.timeline.visit(frame);
    this.around = layout.timeline.outer?.visit(frame);
    this.outside = new View(frame, layout.path, layout.scope);
  }

  /** Tests the exits, once in a tick. */
  decide(): this {
    const { frame, layout, around } = this;
    const serial = around?.serial ?? 0;
    if (this.attempt === frame.attempt && this.serial === serial) return this;
    const { timeline, scope } = layout;
    const now = around?.age ?? frame.tick;
    const before = timeline.findOutside(frame, layout.cursor, scope.stride);
    const started = before !== ABSENT;
    if (layout.kept) {
      const kept = started ? timeline.findOutside(frame, layout.kept, scope.stride) : ABSENT;
      this.kept = kept === ABSENT ? NOTHING_KEPT : (kept as Kept);
    }
    this.stand(started ? (before as Cursor) : { at: layout.initial, since: now, entered: frame.tick }, now);
    if (!this.placed?.state.final) this.move(started, now);
    this.attempt = frame.attempt;
    this.serial = serial;
    return this;
  }

  private stand(cursor: Cursor, now: number): void {
    if (cursor !== this.cursor) {
      this.cursor = cursor;
      this.placed = this.layout.states.get(cursor.at);
      this.endings = this.placed?.endings ?? [];
    }
    const keepsake = cursor.left === undefined ? undefined : this.kept.get(cursor.at as string);
    this.layout.timeline.stand(this.visit, this.around, now, cursor, keepsake);
    this.elapsed = this.visit.elapsed;
  }

  private move(started: boolean, now: number): void {
    const { outside, placed } = this;
    const { exits } = this.layout;
    for (let i = 0; i < exits.length; i++) {
      const exit = exits[i] as Exit;
      if (!exit.holds(outside, this)) continue;
      const to = typeof exit.to === "function" ? exit.to(outside) : exit.to;
      if (to !== this.cursor?.at) this.take(exit, to, started, now);
      return;
    }
    if (!started || !placed) return;
    this.views[placed.index] ??= new View(this.frame, this.layout.path, placed.scope);
    const inside = this.views[placed.index] as View;
    for (let i = 0; i < placed.state.exits.length; i++) {
      const exit = placed.state.exits[i] as Exit;
      if (!exit.holds(inside, this)) continue;
      this.take(exit, exit.to as string | undefined, started, now);
      return;
    }
  }

  private take({ label }: Exit, at: string | undefined, started: boolean, now: number): void {
    const { placed, layout } = this;
    const from = started ? this.cursor?.at : undefined;
    if (from !== undefined && placed?.state.resume)
      this.kept = new Map(this.kept).set(from, layout.timeline.keep(this.frame, placed.written));
    const left = layout.kept && layout.states.get(at)?.state.resume ? this.kept.get(at as string)?.left : undefined;
    this.stand({ at, since: now, entered: this.frame.tick, from, exit: label, left }, now);
  }
}
