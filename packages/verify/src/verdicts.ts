// What a model's rules and goals have come to over one run. A machine cannot tell: a state forgets its rules when it is left.
import type { Column, Engine, Monitor, Plan } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { rounded } from "./rule.js";

export interface RuleVerdict {
  readonly name: string;
  readonly enforce: boolean;
  /** Whether any tick has been judged. */
  judged: boolean;
  /** That of the last tick, or `Infinity` if it judged nothing. */
  margin: number;
  /** The least margin so far. A NaN stays. */
  least: number;
  /** For each `implies`, the greatest margin that its premise has had. It has applied if that is 0 or more. */
  readonly premises: readonly { readonly text: string; greatest: number }[];
}

export interface GoalVerdict {
  readonly name: string;
  reached: boolean;
  /** That of the last tick, or `-Infinity` if it judged nothing. */
  margin: number;
  greatest: number;
}

/** Where a monitor's values are. */
interface Columns {
  readonly name: string;
  readonly monitor: Monitor;
  readonly judged: Column;
  readonly margin: Column;
  readonly reached: Column | undefined;
  readonly premises: readonly Column[];
}

function columnsOf({ steps, columns }: Plan, kind: Monitor["kind"]): Columns[] {
  const column = (name: string): Column => columns.get(name) as Column;
  // One that stands in several cases of a `choose` is listed once.
  const monitors = new Map(steps.flatMap(({ name, monitor }) => (monitor?.kind === kind ? [[name, monitor]] : [])));
  return Array.from(monitors, ([name, monitor]) => ({
    name,
    monitor,
    judged: column(monitor.judged),
    margin: column(monitor.margin),
    reached: columns.get(monitor.reached ?? ""),
    premises: monitor.premises.map(({ margin }) => column(margin)),
  }));
}

function marginAt(engine: Engine, { judged, margin }: Columns, tick: number): number | undefined {
  const value = engine.valueAt(judged, tick) === 1 ? engine.valueAt(margin, tick) : undefined;
  return typeof value === "number" ? value : undefined;
}

export class Verdicts {
  readonly rules: readonly RuleVerdict[];
  readonly goals: readonly GoalVerdict[];
  private readonly columns: { readonly rules: readonly Columns[]; readonly goals: readonly Columns[] };

  /** Those of a run that has not begun, or a copy of `from`. */
  constructor(
    private readonly plan: Plan,
    from?: Verdicts,
  ) {
    this.columns = from?.columns ?? { rules: columnsOf(plan, "rule"), goals: columnsOf(plan, "goal") };
    this.rules = this.columns.rules.map(({ name, monitor: { enforce, premises } }, i) => {
      const { judged = false, margin = Infinity, least = Infinity, premises: before } = from?.rules[i] ?? {};
      const copies = premises.map(({ text }, j) => ({ text, greatest: before?.[j]?.greatest ?? -Infinity }));
      return { name, enforce, judged, margin, least, premises: copies };
    });
    this.goals = this.columns.goals.map(({ name }, i) => ({
      name,
      reached: false,
      margin: -Infinity,
      greatest: -Infinity,
      ...from?.goals[i],
    }));
  }

  get isEmpty(): boolean {
    return this.rules.length + this.goals.length === 0;
  }

  copy(): Verdicts {
    return new Verdicts(this.plan, this);
  }

  /** Takes in the tick that has just finished; or the one that has `failed`, while its observers are being told. */
  observe(engine: Engine, failed = false): void {
    const tick = failed ? engine.tick : engine.tick - 1;
    for (let i = 0; i < this.rules.length; i++) {
      const [rule, columns] = [this.rules[i] as RuleVerdict, this.columns.rules[i] as Columns];
      const margin = marginAt(engine, columns, tick);
      rule.judged ||= margin !== undefined;
      rule.margin = margin ?? Infinity;
      rule.least = Math.min(rule.least, rule.margin);
      for (let j = 0; j < columns.premises.length; j++) {
        const premise = rule.premises[j] as RuleVerdict["premises"][number];
        const value = engine.valueAt(columns.premises[j] as Column, tick);
        if (typeof value === "number" && value > premise.greatest) premise.greatest = value;
      }
    }
    for (let i = 0; i < this.goals.length; i++) {
      const [goal, columns] = [this.goals[i] as GoalVerdict, this.columns.goals[i] as Columns];
      goal.margin = marginAt(engine, columns, tick) ?? -Infinity;
      if (goal.margin > goal.greatest) goal.greatest = goal.margin;
      // A log that begins part of the way through a run may begin after the goal was reached.
      goal.reached ||= engine.valueAt(columns.reached as Column, tick) === true;
    }
  }

  /** `Goal_missed` for the first goal that a run of `ticks` has not reached. */
  missed(ticks: number): SdError | undefined {
    const index = this.goals.findIndex(({ reached }) => !reached);
    const [goal, columns] = [this.goals[index], this.columns.goals[index]];
    if (!goal || !columns) return undefined;
    const best = Number.isFinite(goal.greatest) ? ` Its best margin was ${rounded(goal.greatest)}.` : "";
    return new SdError(
      `Goal_missed: ${goal.name} was not reached in ${ticks} tick${ticks === 1 ? "" : "s"}: ${columns.monitor.text} never held.${best}`,
      { node: goal.name },
    );
  }
}
