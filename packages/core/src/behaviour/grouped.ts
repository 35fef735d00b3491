// A group, which is a subsystem or a choose, never ends. These warn where that loses the end of a behaviour within it.
import { readsOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { Frame } from "../lang/frame.js";
import type { Cursor } from "../node/chart.js";
import type { Ending, Step } from "../node/step.js";
import type { StateTimeline } from "./state-timeline.js";

/** The behaviours whose success, and those whose failure, a group hides. */
export type Grouped = Readonly<Record<"finishes" | "fails", readonly BehaviourEnding[]>>;

/** What the `ending` of a behaviour's first step has besides. */
export interface BehaviourEnding extends Ending {
  readonly finishes: boolean;
  readonly fails: boolean;
  readonly cursor: AnySd;
  /** The name of its `NAME/failed`, if it can fail. */
  readonly failed: string | undefined;
  isLast(cursor: Cursor): boolean;
  /** Those within it whose ends would be its own, but for a group. */
  readonly grouped: Grouped;
}

/** What groups hide from a state that has these steps, and that hears of the ends in `heard` only. */
export function groupedIn(
  steps: readonly Step[],
  timeline: StateTimeline,
  heard: Readonly<Record<keyof Grouped, readonly Ending[]>>,
): Grouped {
  const outermost = steps.flatMap(
    ({ ending, scope }) => (scope.timeline === timeline && (ending as BehaviourEnding)) || [],
  );
  const hidden = (end: keyof Grouped): BehaviourEnding[] =>
    outermost.filter((it) => !heard[end].includes(it)).flatMap((it) => (it[end] ? it : it.grouped[end]));
  return { finishes: hidden("finishes"), fails: hidden("fails") };
}

/** Leaves out the failures that one of `steps` reads, or that are `used` otherwise, since the program has thought of those. */
export const unread = (failing: Grouped["fails"], steps: readonly Step[], used: readonly string[]): Grouped["fails"] =>
  failing.filter(
    ({ failed = "" }) =>
      !used.includes(failed) &&
      steps.every(({ requires, scope }) => readsOf(requires).every(({ sd }) => scope.rename(sd).name !== failed)),
  );

const REMEDY = "since a subsystem or a choose never ends. Use parallel or states in place of the one around it.";

/** Warns of each of `endings` that was still running, or had failed, on the tick before. */
export function warnOfGrouped(
  frame: Frame,
  timeline: StateTimeline,
  endings: readonly BehaviourEnding[],
  end: keyof Grouped,
): void {
  for (const ending of endings) {
    const cursor = timeline.find(frame, ending.cursor, 1) as Cursor | symbol;
    if (typeof cursor !== "object" || (end === "fails" ? !cursor.failed : ending.isLast(cursor))) continue;
    const lost = end === "fails" ? `goes on though ${ending.chart} has failed` : `cuts ${ending.chart} short`;
    frame.warn(`Grouped_behaviour: ${timeline.path} ${lost}, ${REMEDY}`, ending.chart);
  }
}
