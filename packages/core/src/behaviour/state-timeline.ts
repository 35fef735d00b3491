// The clock and the history of the state that a behaviour is in.
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { Frame } from "../lang/frame.js";
import { perFrame } from "../lang/per-frame.js";
import type { Timeline } from "../lang/view.js";
import type { Cursor } from "../node/chart.js";
import type { SavedState } from "./cursor.js";

/** A behaviour's current state in one tick. It follows from the cursor, and is worked out anew on each. */
export class Visit {
  cursor!: Cursor;
  /** The model's ticks since the entry. */
  sinceEntry = 0;
  /** The state's clock: those ticks, and the ones before it was paused. */
  elapsed = 0;
  /** As in `Timeline`. */
  age = 0;
  reach = 0;
  saved: SavedState | undefined;
  /** Changes whenever the rest is set, which voids what the behaviours within have decided. */
  serial = 0;
}

/**
 * The time of whichever state a behaviour is in. Values stay in the model's rings, and a state sees only as far
 * back as its entry. Beyond that, one that was paused or resumes has what it saved.
 */
export class StateTimeline implements Timeline {
  readonly visit: (frame: Frame) => Visit = perFrame(() => new Visit());

  constructor(
    /** The behaviour's full name. */
    readonly path: string,
    readonly outer: StateTimeline | undefined,
    /** Whether `elapsed` counts from its entries: those of states and steps, but not of cases or a parallel. */
    private readonly counts: boolean,
    /** The name of the model's dimension that holds the item, if the behaviour is a `forEach`. */
    readonly item: string | undefined,
  ) {}

  /** Puts it in a state. `around` is the visit of the behaviour around it. */
  setState(visit: Visit, around: Visit | undefined, now: number, cursor: Cursor, saved: SavedState | undefined): void {
    const sinceEntry = now - cursor.since;
    visit.sinceEntry = sinceEntry;
    visit.elapsed = sinceEntry + (saved?.elapsed ?? 0);
    visit.age = sinceEntry + (saved?.age ?? 0);
    visit.reach = around ? Math.min(sinceEntry, around.reach) : sinceEntry;
    if (visit.cursor !== cursor) visit.cursor = cursor;
    if (visit.saved !== saved) visit.saved = saved;
    visit.serial++;
  }

  find(frame: Frame, sd: AnySd, ago: number): unknown {
    const { sinceEntry, saved } = this.visit(frame);
    if (ago <= sinceEntry) return this.findOutside(frame, sd, ago);
    const tick = saved?.past.get(sd.name)?.[ago - sinceEntry - 1];
    return tick?.length ? tick[0] : ABSENT;
  }

  /** `find`, on the timeline around this one. */
  findOutside(frame: Frame, sd: AnySd, ago: number): unknown {
    return this.outer ? this.outer.find(frame, sd, ago) : frame.find(sd, ago);
  }

  reach(frame: Frame): number {
    return this.visit(frame).reach;
  }

  age(frame: Frame): number {
    return this.visit(frame).age;
  }

  elapsed(frame: Frame): number {
    return this.counts ? this.visit(frame).elapsed : (this.outer?.elapsed(frame) ?? frame.tick);
  }

  /** What the current state must save of the dimensions `written` within it, as it is left. */
  save(frame: Frame, written: Iterable<AnySd>, paused: boolean): SavedState {
    const { age, elapsed } = this.visit(frame);
    const past = new Map<string, unknown[][]>();
    for (const sd of written) {
      const values = Array.from({ length: Math.min(age, frame.span(sd)) }, (_, i) => this.find(frame, sd, i + 1));
      if (values.some((value) => value !== ABSENT))
        past.set(
          sd.name,
          values.map((value) => (value === ABSENT ? [] : [value])),
        );
    }
    return { age, left: frame.tick, past, ...(paused && { elapsed }) };
  }
}
