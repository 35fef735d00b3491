// Picks a behaviour's state for a tick. Deciding writes no dimension, so the behaviour around this one may ask
// whether it finishes, and then leave it all the same.
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { Frame } from "../lang/frame.js";
import type { View } from "../lang/view.js";
import type { Cursor } from "../node/chart.js";
import type { Ending, Scope } from "../node/step.js";
import { conditionView } from "./condition-view.js";
import type { SavedStates } from "./cursor.js";
import type { Counter, CurrentState, Exit, State } from "./definition.js";
import { failureIn } from "./exits.js";
import { type Grouped, warnOfGrouped } from "./grouped.js";
import type { StateTimeline, Visit } from "./state-timeline.js";

/** A state at one place in a model. */
export interface PlacedState {
  readonly state: State;
  readonly index: number;
  readonly scope: Scope;
  /** Those of its nodes that can succeed, and those that can fail. */
  readonly succeeding: readonly Ending[];
  readonly failing: readonly Ending[];
  /** All that its steps estimate. */
  readonly written: readonly AnySd[];
  /** The ends that groups hide from it, and the failures among them that nothing reads. */
  readonly grouped: Grouped;
  readonly unnoticed: Grouped["fails"];
}

/** A behaviour at one place in a model. */
export interface Layout {
  readonly scope: Scope;
  readonly timeline: StateTimeline;
  readonly initial: string | undefined;
  readonly exits: readonly Exit[];
  /** By name. Having finished is a final state with no name. */
  readonly states: ReadonlyMap<string | undefined, PlacedState>;
  readonly counter: Counter | undefined;
  readonly cursor: AnySd;
  /** Only if some state resumes or can be paused. */
  readonly saved: AnySd | undefined;
}

const NOTHING_SAVED: SavedStates = new Map();

/** Decides for one behaviour in one frame. */
export class Decider implements CurrentState {
  /** The answer of `decide`. */
  cursor!: Cursor;
  placed!: PlacedState;
  saved = NOTHING_SAVED;
  elapsed = 0;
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
    this.outside = conditionView(frame, layout.timeline.path, layout.scope);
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
    if (layout.saved) {
      const saved = started ? timeline.findOutside(frame, layout.saved, scope.stride) : ABSENT;
      this.saved = saved === ABSENT ? NOTHING_SAVED : (saved as SavedStates);
    }
    this.setState(started ? (before as Cursor) : this.first(now), now);
    // A `choose` is in no state until its exit has picked one.
    if (!this.placed?.state.final) this.move(started, now);
    this.attempt = frame.attempt;
    this.serial = serial;
    return this;
  }

  private first(now: number): Cursor {
    const { initial: at, counter } = this.layout;
    return { at, since: now, entered: this.frame.tick, ...counter?.first(this.outside), ...this.failure(at) };
  }

  private failure(at: string | undefined, exit?: Exit): { failed: true } | undefined {
    return exit?.fails || this.layout.states.get(at)?.state.final === "failed" ? { failed: true } : undefined;
  }

  private setState(cursor: Cursor, now: number): void {
    if (cursor !== this.cursor) {
      this.cursor = cursor;
      this.placed = this.layout.states.get(cursor.at) as PlacedState;
    }
    const saved = cursor.left === undefined ? undefined : this.saved.get(cursor.at as string);
    this.layout.timeline.setState(this.visit, this.around, now, cursor, saved);
    this.elapsed = this.visit.elapsed;
  }

  private move(started: boolean, now: number): void {
    const { outside, placed } = this;
    const { exits, timeline } = this.layout;
    for (let i = 0; i < exits.length; i++) {
      const exit = exits[i] as Exit;
      if (!exit.holds(outside, this)) continue;
      const to = typeof exit.to === "function" ? exit.to(outside) : exit.to;
      if (to !== this.cursor.at) this.take(exit, to, started, now);
      return;
    }
    if (!started) return;
    if (placed.unnoticed.length > 0) warnOfGrouped(this.frame, timeline, placed.unnoticed, "fails");
    this.views[placed.index] ??= conditionView(this.frame, timeline.path, placed.scope);
    const inside = this.views[placed.index] as View;
    for (let i = 0; i < placed.state.exits.length; i++) {
      const exit = placed.state.exits[i] as Exit;
      if (!exit.holds(inside, this)) continue;
      if (exit.awaitsAll) warnOfGrouped(this.frame, timeline, placed.grouped.finishes, "finishes");
      this.take(exit, exit.to as string | undefined, started, now);
      return;
    }
  }

  private take(exit: Exit, at: string | undefined, started: boolean, now: number): void {
    const { frame, cursor, placed, layout } = this;
    const from = started ? cursor.at : undefined;
    const paused = from !== undefined && exit.pause === true;
    const cause = exit.awaits === "failed" && failureIn(frame, placed.failing);
    if (layout.saved && from !== undefined) this.save(from, paused);
    const left = this.saved.get(at as string)?.left;
    const next: Cursor = { at, since: now, entered: frame.tick, from, exit: exit.label, left };
    Object.assign(
      next,
      layout.counter?.next(cursor, at !== undefined),
      this.failure(at, exit),
      paused && { paused },
      cause && { cause },
    );
    this.setState(next, now);
  }

  /** Saves the state that is being left, if it is paused or resumes. Otherwise forgets what an earlier pause saved. */
  private save(from: string, paused: boolean): void {
    const { state, written } = this.placed;
    const saves = paused || state.resume;
    if (!saves && !this.saved.has(from)) return;
    const saved = new Map(this.saved);
    if (saves) saved.set(from, this.layout.timeline.save(this.frame, written, paused));
    else saved.delete(from);
    this.saved = saved;
  }
}
