import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { Frame } from "../lang/frame.js";
import { perFrame } from "../lang/per-frame.js";
import type { Timeline } from "../lang/view.js";
import type { Cursor, Keepsake } from "./cursor.js";

/** A behaviour's current state in one tick. It follows from the cursor, and is worked out anew on each. */
export class Visit {
  /** The model's ticks since the entry. */
  elapsed = 0;
  age = 0;
  reach = 0;
  keepsake: Keepsake | undefined;
  /** Changes whenever the rest is set, which voids what the behaviours within have decided. */
  serial = 0;
}

/**
 * The time of whichever state a behaviour is in. Values stay in the model's rings, and a state sees only as far
 * back as its entry. Beyond that, one that resumes has its keepsake.
 */
export class StateTimeline implements Timeline {
  readonly visit: (frame: Frame) => Visit = perFrame(() => new Visit());

  constructor(
    readonly outer: StateTimeline | undefined,
    /** Whether `elapsed` counts from its entries: those of states and steps, but not of cases or a parallel. */
    private readonly counts: boolean,
  ) {}

  /** Puts it in a state. `around` is the visit of the behaviour around it. */
  stand(visit: Visit, around: Visit | undefined, now: number, { since }: Cursor, keepsake: Keepsake | undefined): void {
    visit.elapsed = now - since;
    visit.age = visit.elapsed + (keepsake?.age ?? 0);
    visit.reach = around ? Math.min(visit.elapsed, around.reach) : visit.elapsed;
    if (visit.keepsake !== keepsake) visit.keepsake = keepsake;
    visit.serial++;
  }

  find(frame: Frame, sd: AnySd, ago: number): unknown {
    const { elapsed, keepsake } = this.visit(frame);
    if (ago <= elapsed) return this.findOutside(frame, sd, ago);
    const tick = keepsake?.past.get(sd.name)?.[ago - elapsed - 1];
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

  /** What the current state must keep of the dimensions `written` within it, as it is left. */
  keep(frame: Frame, written: Iterable<AnySd>): Keepsake {
    const { age } = this.visit(frame);
    const past = new Map<string, unknown[][]>();
    for (const sd of written) {
      const values = Array.from({ length: Math.min(age, frame.span(sd)) }, (_, i) => this.find(frame, sd, i + 1));
      if (values.some((value) => value !== ABSENT))
        past.set(
          sd.name,
          values.map((value) => (value === ABSENT ? [] : [value])),
        );
    }
    return { age, left: frame.tick, past };
  }
}
