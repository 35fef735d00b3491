// Compares each tick of a replay with the log's.
import {
  ABSENT,
  type Column,
  declarationOf,
  type Engine,
  type Members,
  type Step,
  savedForm,
} from "@sd-logic/core/internal";
import type { SdError } from "sd-logic";
import type { LoggedTick, LogHeader } from "../format/header.js";
import { type Difference, firstDifference } from "./difference.js";
import { divergence } from "./divergence.js";
import { memberDifference, type ValueDifference } from "./member-difference.js";

/** A dimension that differs from the log's on a tick. */
export interface TickDifference {
  readonly tick: number;
  readonly sd: string;
  /** The node that gave it. */
  readonly node: string;
  /** The two values, whole, as a log holds them: `ABSENT` for none, and through the codec if there is one. */
  readonly logged: unknown;
  readonly actual: unknown;
  readonly first: Difference;
}

export interface ComparerSettings {
  readonly onDifference: ((difference: TickDifference) => void) | undefined;
  readonly header: LogHeader;
  readonly tolerance: number;
  readonly follow?: boolean | undefined;
}

/** A dimension that both the model and the log have, and its place among a logged tick's values. */
export interface SharedColumn {
  readonly column: Column;
  readonly place: number;
}

/** A value as a log would hold it, or `ABSENT`. */
export function savedAt(engine: Engine, column: Column, tick: number): unknown {
  const value = engine.valueAt(column, tick);
  return value === ABSENT ? value : savedForm(column.sd, value, tick);
}

export class Comparer {
  /** The first difference. */
  diverged: SdError | undefined;
  /** The results, without the parameters and the library's own state. */
  private readonly compared: readonly (SharedColumn & { readonly coded: boolean })[];

  constructor(
    private readonly engine: Engine,
    private readonly shared: readonly SharedColumn[],
    private readonly settings: ComparerSettings,
  ) {
    this.compared = shared.flatMap(({ column, place }) => {
      const { internal, param, codec } = declarationOf(declarationOf(column.sd).each ?? column.sd);
      return internal || param ? [] : { column, place, coded: codec !== undefined };
    });
  }

  /** The index of the step that gave a column its value on a tick. */
  private writerOf({ writers }: Column): number {
    return writers.findLast((index) => this.engine.ran(index)) ?? (writers[0] as number);
  }

  /** Narrows a difference in the rows of an `instances` to one member's. */
  private inMembers(
    rows: ValueDifference,
    { tick, values }: LoggedTick,
    partial: boolean,
  ): ValueDifference | undefined {
    const { roster } = rows.step.members as Members;
    const logged = values[this.shared.find(({ column }) => column.sd.name === roster)?.place ?? -1] ?? ABSENT;
    const actual = this.engine.valueAt(this.engine.plan.columns.get(roster) as Column, tick);
    return memberDifference(rows, { logged, actual }, this.settings.tolerance, partial);
  }

  /** Compares the tick that has just finished, or `failed`, with the logged one. */
  compare(entry: LoggedTick, failed: boolean): void {
    const { engine, diverged } = this;
    const { tolerance, onDifference } = this.settings;
    if (diverged && !onDifference) return;
    const { tick, values } = entry;
    const partial = failed || entry.failure !== undefined;
    let earliest = Infinity;
    for (const { column, place, coded } of this.compared) {
      const logged = values[place];
      if (column.numeric && Object.is(logged, engine.valueAt(column, tick)) && !coded) continue;
      const actual = savedAt(engine, column, tick);
      if (partial && (logged === ABSENT || actual === ABSENT)) continue;
      const whole = firstDifference(logged, actual, tolerance);
      if (!whole) continue;
      const writer = this.writerOf(column);
      const own = { step: engine.plan.steps[writer] as Step, sd: column.sd.name, logged, actual, first: whole };
      const found = own.step.members ? this.inMembers(own, entry, partial) : own;
      if (!found) continue;
      const { step, ...difference } = found;
      onDifference?.({ tick, node: step.name, ...difference });
      // The cases of a choose may estimate the same dimensions in different orders.
      if (diverged || writer >= earliest) continue;
      earliest = writer;
      this.diverged = divergence(tick, step, found.sd, found.first, this.settings);
    }
  }
}
