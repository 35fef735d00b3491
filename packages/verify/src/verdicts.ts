// What a model's rules and goals have come to over one run. A machine cannot tell: a state forgets its rules when it is left.
import { type Column, type Engine, type Monitor, ofMember, type Plan, type Roster } from "@sd-logic/core/internal";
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

/** Within an `instances`, each member must reach the goal, and these are of the member that is furthest from it. */
export interface GoalVerdict {
  readonly name: string;
  reached: boolean;
  /** That of the last tick, or `-Infinity` if it judged nothing. */
  margin: number;
  greatest: number;
}

/** Where a monitor's values are. Within an `instances`, each value is an array with a row for each member. */
interface Columns {
  readonly name: string;
  readonly monitor: Monitor;
  readonly judged: Column;
  readonly margin: Column;
  readonly reached: Column | undefined;
  readonly premises: readonly Column[];
  /** The `instances` that it is in. */
  readonly group: { readonly name: string; readonly roster: Column } | undefined;
}

function columnsOf({ steps, columns }: Plan, kind: Monitor["kind"]): Columns[] {
  const column = (name: string): Column => columns.get(name) as Column;
  // One that stands in several cases of a `choose` is listed once.
  const found = new Map<string, Columns>();
  for (const step of steps) {
    const group = step.members && { name: step.name, roster: column(step.members.roster) };
    for (const { name, monitor } of step.members?.steps ?? [step]) {
      if (monitor?.kind !== kind) continue;
      const [judged, margin, reached] = [
        column(monitor.judged),
        column(monitor.margin),
        columns.get(monitor.reached ?? ""),
      ];
      found.set(name, {
        name,
        monitor,
        judged,
        margin,
        reached,
        premises: monitor.premises.map((it) => column(it.margin)),
        group,
      });
    }
  }
  return [...found.values()];
}

/** The margin that a tick judged, if it judged any: the least of all members'. */
function marginOf(judged: unknown, margin: unknown): number | undefined {
  if (!Array.isArray(margin)) return judged === 1 && typeof margin === "number" ? margin : undefined;
  const margins = margin.filter((_, row) => (judged as unknown[])[row] === 1) as number[];
  return margins.length > 0 ? margins.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** The greater of `greatest` and a value, or any member's. A NaN is passed over. */
function greater(greatest: number, value: unknown): number {
  if (Array.isArray(value)) return value.reduce(greater, greatest);
  return typeof value === "number" && value > greatest ? value : greatest;
}

export class Verdicts {
  readonly rules: readonly RuleVerdict[];
  readonly goals: readonly GoalVerdict[];
  private readonly columns: { readonly rules: readonly Columns[]; readonly goals: readonly Columns[] };
  /** For each goal within an `instances`, the greatest margin of each member that there has been, by its key. */
  private readonly members: readonly (Map<string, number> | undefined)[];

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
    this.members = this.columns.goals.map(({ group }, i) => group && new Map(from?.members[i]));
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
      const margin = marginOf(engine.valueAt(columns.judged, tick), engine.valueAt(columns.margin, tick));
      rule.judged ||= margin !== undefined;
      rule.margin = margin ?? Infinity;
      rule.least = Math.min(rule.least, rule.margin);
      for (let j = 0; j < columns.premises.length; j++) {
        const premise = rule.premises[j] as RuleVerdict["premises"][number];
        premise.greatest = greater(premise.greatest, engine.valueAt(columns.premises[j] as Column, tick));
      }
    }
    for (let i = 0; i < this.goals.length; i++) {
      const [goal, columns] = [this.goals[i] as GoalVerdict, this.columns.goals[i] as Columns];
      const [margin, reached] = [engine.valueAt(columns.margin, tick), engine.valueAt(columns.reached as Column, tick)];
      goal.margin = marginOf(engine.valueAt(columns.judged, tick), margin) ?? -Infinity;
      if (columns.group) this.observeMembers(i, engine.valueAt(columns.group.roster, tick), margin, reached);
      else {
        goal.greatest = greater(goal.greatest, margin);
        // A log that begins part of the way through a run may begin after the goal was reached.
        goal.reached ||= reached === true;
      }
    }
  }

  private observeMembers(index: number, roster: unknown, margins: unknown, reached: unknown): void {
    if (!Array.isArray(margins) || !Array.isArray(reached)) return;
    const [goal, members] = [this.goals[index] as GoalVerdict, this.members[index] as Map<string, number>];
    for (const [row, key] of (roster as Roster).keys.entries()) {
      const before = members.get(`${key}`) ?? -Infinity;
      members.set(`${key}`, greater(reached[row] ? Math.max(before, 0) : before, margins[row]));
    }
    goal.greatest = members.size > 0 ? Infinity : -Infinity;
    for (const greatest of members.values()) goal.greatest = Math.min(goal.greatest, greatest);
    goal.reached = goal.greatest >= 0;
  }

  /** `Goal_missed` for the first goal that a run of `ticks` has not reached. */
  missed(ticks: number): SdError | undefined {
    const index = this.goals.findIndex(({ reached }) => !reached);
    const [goal, columns] = [this.goals[index], this.columns.goals[index]];
    if (!goal || !columns) return undefined;
    const best = Number.isFinite(goal.greatest) ? ` Its best margin was ${rounded(goal.greatest)}.` : "";
    const [key] = [...(this.members[index] ?? [])].find(([, greatest]) => greatest === goal.greatest) ?? [];
    const named = (text: string): string =>
      columns.group && key !== undefined ? ofMember(text, columns.group.name, key) : text;
    const [node, condition] = [named(goal.name), named(columns.monitor.text)];
    return new SdError(
      `Goal_missed: ${node} was not reached in ${ticks} tick${ticks === 1 ? "" : "s"}: ${condition} never held.${best}`,
      { node },
    );
  }
}
