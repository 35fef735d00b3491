// Keeps a replay on the log's numbers, so that another engine's rounding cannot grow.
import {
  ABSENT,
  declarationOf,
  declare,
  type Engine,
  isObject,
  liveForm,
  readsOf,
  requirement,
  type Step,
  savedForm,
  type View,
} from "@sd-logic/core/internal";
import type { AnyRequirement, AnySd } from "sd-logic";
import { firstDifference } from "./difference.js";
import { largestIn, withLoggedRounding } from "./rounding.js";

/** The key under which a followed step is given its view. */
const VIEW = "~view";

const viewRequirement = (): AnyRequirement => requirement(VIEW, { reads: [], get: (view) => view });

/** The size of the largest number among the values that a step has just read. */
const scaleOf = ({ requires }: Step, view: View): number =>
  largestIn(readsOf(requires).flatMap(({ sd, ago }) => [view.find(sd, 0), view.find(sd, ago)]));

export class Follower {
  /** How many values it has changed. */
  count = 0;
  /** The view of the step that is running. */
  private view: View | undefined;
  /** What it last made of an object, so that a node's constant is one object on every tick, as it was in the run. */
  private readonly made = new WeakMap<object, unknown>();

  /** `loggedValue` gives a dimension's value in the tick that is being played, or `ABSENT`. */
  constructor(private readonly loggedValue: (sd: string) => unknown) {}

  /** The step, with results that follow the log's as they are stored. */
  following(step: Step, isMember = false): Step {
    const { role, members, requires, results, logic } = step;
    if (members) return members.withSteps(members.steps.map((inner) => this.following(inner, true)));
    const mayRound = (sd: AnySd): boolean => {
      const { kind, internal } = declarationOf(sd);
      return !internal && kind !== Boolean && kind !== String;
    };
    if (role !== "logic" || !results.some(({ sd }) => mayRound(sd))) return step;
    return {
      ...step,
      requires: [...requires, viewRequirement()],
      logic: ({ [VIEW]: view, ...args }) => {
        this.view = view as View;
        return logic(args);
      },
      results: results.map(({ key, sd }) => ({ key, sd: mayRound(sd) ? this.dimension(step, sd, isMember) : sd })),
    };
  }

  /** A dimension's `copy` is the last to see a value before it is stored: after its schema, and at every level of safety. */
  private dimension(step: Step, sd: AnySd, isMember: boolean): AnySd {
    const declared = declarationOf(sd);
    const copy = (given: unknown): unknown => {
      const view = this.view as View;
      const value = declared.copy ? declared.copy(given) : given;
      const whole = this.loggedValue(sd.name);
      if (whole === ABSENT) return value;
      const logged = isMember ? (whole as unknown[])[(view.frame as Engine & { row: number }).row] : whole;
      return this.follow(sd, logged, value, step, view);
    };
    return declare(sd.name, { ...declared, copy });
  }

  private follow(sd: AnySd, logged: unknown, value: unknown, step: Step, view: View): unknown {
    const { tick } = view.frame;
    const saved = savedForm(sd, value, tick);
    let scale: number | undefined;
    const followed = withLoggedRounding(logged, saved, () => {
      scale ??= Math.max(largestIn(logged), scaleOf(step, view));
      return scale;
    });
    if (Object.is(followed, saved)) return value;
    this.count++;
    if (!isObject(value)) return liveForm(sd, followed);
    const before = this.made.get(value);
    if (before !== undefined && !firstDifference(followed, savedForm(sd, before, tick))) return before;
    const live = liveForm(sd, followed);
    this.made.set(value, live);
    return live;
  }
}
