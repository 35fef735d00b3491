// Compares the members of an `instances` with a log's, each with the one that has its key.
import { ABSENT, type Members, ofMember, type Roster, rowOf, type Step } from "@sd-logic/core/internal";
import { cellOf } from "../format/members.js";
import { type Difference, firstDifference } from "./difference.js";

/** A dimension whose value is not the log's, and the step that gave it. */
export interface ValueDifference {
  readonly step: Step;
  readonly sd: string;
  readonly logged: unknown;
  readonly actual: unknown;
  readonly first: Difference;
}

/**
 * The first member whose value differs, under its own names. One that only a side has is passed over, since the
 * output shows that. So is a missing value in a `partial` tick, which failed on a side. A roster may be `ABSENT`.
 */
export function memberDifference(
  rows: ValueDifference,
  rosters: { readonly logged: unknown; readonly actual: unknown },
  tolerance: number,
  partial: boolean,
): ValueDifference | undefined {
  if (rosters.logged === ABSENT || rosters.actual === ABSENT) return undefined;
  const { step: group, sd } = rows;
  for (const [row, key] of (rosters.actual as Roster).keys.entries()) {
    const loggedRow = rowOf(rosters.logged as Roster, key, row);
    const [logged, actual] = [cellOf(rows.logged, loggedRow), cellOf(rows.actual, row)];
    if (loggedRow < 0 || (partial && (logged === ABSENT || actual === ABSENT))) continue;
    const first = firstDifference(logged, actual, tolerance);
    if (!first) continue;
    const { steps } = group.members as Members;
    const writers = steps.filter(({ role, results }) => role !== "hold" && results.some((it) => it.sd.name === sd));
    // Of several nodes that may give the value, the member as a whole is named.
    const step = (writers.length === 1 ? writers[0] : steps[0]) as Step;
    const own = (name: string): string => ofMember(name, group.name, key);
    return { step: { ...step, name: own(step.name) }, sd: own(sd), logged, actual, first };
  }
  return undefined;
}
