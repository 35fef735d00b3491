// Compares the members of an `instances` with a log's, each with the one that has its key.
import { ABSENT, type Members, ofMember, type Roster, rowOf, type Step } from "@sd-logic/core/internal";
import { type Difference, firstDifference } from "./difference.js";

/** One dimension of all members on one tick. Either part may be `ABSENT`. */
export interface Rows {
  readonly roster: unknown;
  readonly rows: unknown;
}

export interface MemberDifference {
  /** The step that gave the value, and its dimension, both under the member's names. */
  readonly step: Step;
  readonly sd: string;
  readonly logged: unknown;
  readonly actual: unknown;
  readonly first: Difference;
}

const cell = (rows: unknown, row: number): unknown => (Array.isArray(rows) && row in rows ? rows[row] : ABSENT);

/**
 * The first member whose value of `sd` differs. `group` is the step that runs the members. One that only a side has
 * is passed over, since the output shows that. So is a missing value in a `partial` tick, which failed on a side.
 */
export function memberDifference(
  group: Step,
  sd: string,
  [log, now]: readonly [Rows, Rows],
  tolerance: number,
  partial: boolean,
): MemberDifference | undefined {
  if (log.roster === ABSENT || now.roster === ABSENT) return undefined;
  for (const [row, key] of (now.roster as Roster).keys.entries()) {
    const loggedRow = rowOf(log.roster as Roster, key, row);
    const [logged, actual] = [cell(log.rows, loggedRow), cell(now.rows, row)];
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
