// What a search aims at in one model: its margins, the numbers that guard what it has not reached, and its other values.
import { type Column, declarationOf, type Plan, readsOf, type Step } from "@sd-logic/core/internal";
import type { Verdicts } from "@sd-logic/verify/internal";
import { type Coverage, exitPart, premisePart } from "../../coverage/coverage.js";
import type { Target } from "../job.js";

/** A rule's margin is followed in each of this many stretches of a run, since its least may be one that nothing moves. */
export const STRETCHES = 4;
/** The most dimensions and fields that are read on each tick. */
const MAX_SIGNALS = 128;
const MAX_FIELDS = 12;
/** How many nodes back to look for the numbers behind a condition. */
const GUARD_DEPTH = 3;

/** A dimension, or a field of one. */
export interface Signal {
  readonly name: string;
  readonly column: Column;
  readonly field: string | undefined;
  /** The index of the target of its least value. That of its greatest is the next. */
  readonly low: number;
  /** The exits that read it: the same targets again, counted only within the state that each leaves. */
  readonly guards: readonly { readonly cursor: Column; readonly state: string | undefined; readonly low: number }[];
}

interface Guard {
  readonly sds: ReadonlySet<string>;
  readonly cursor: Column;
  readonly state: string | undefined;
  readonly until: number;
}

const readsOfStep = ({ requires, scope }: Step): string[] => readsOf(requires).map(({ sd }) => scope.rename(sd).name);

export class Targets {
  /** Those that have a score. A run's scores go by their indexes. */
  readonly scored: Target[] = [];
  /** Fields join these as they are met. */
  readonly signals: Signal[] = [];
  /** For each rule and goal, the index of its first target. Trace has their order. */
  readonly rules: readonly number[];
  readonly goals: readonly number[];
  /** Where each behaviour is. */
  readonly cursors: readonly Column[];
  private readonly guards: readonly Guard[];
  private readonly asserted: ReadonlySet<string>;
  private readonly opened = new Set<Column>();

  constructor(
    private readonly plan: Plan,
    coverage: Coverage,
    verdicts: Verdicts,
  ) {
    const { steps, columns } = plan;
    this.rules = verdicts.rules.map(({ name, enforce, premises }) => {
      const kind = enforce ? "margin" : "extreme";
      return this.add(
        { key: `margin ${name}`, kind },
        ...Array.from({ length: STRETCHES }, (_, i): Target => ({ key: `stretch ${i} ${name}`, kind, weight: 0.15 })),
        ...premises.map(({ text }, i): Target => {
          return { key: `premise ${i} ${name}`, kind: "guard", until: coverage.indexOf(premisePart(name, text)) };
        }),
      );
    });
    this.goals = verdicts.goals.map(({ name }) =>
      this.add({ key: `margin ${name}`, kind: "margin" }, { key: `late ${name}`, kind: "margin" }),
    );
    const charts = steps.flatMap(({ name, chart }) =>
      chart ? { name, chart, cursor: columns.get(chart.cursor) as Column } : [],
    );
    this.cursors = charts.map(({ cursor }) => cursor);
    this.guards = charts.flatMap(({ name, chart, cursor }) =>
      (chart.kind === "choose" ? [] : chart.exits).map((exit) => ({
        sds: this.behind(exit.reads.map(({ sd }) => sd)),
        cursor,
        state: exit.from,
        until: coverage.indexOf(exitPart(name, chart, exit)),
      })),
    );
    // An invariant is a step that estimates nothing.
    const invariants = steps.filter(({ role, results }) => role === "logic" && results.length === 0);
    this.asserted = this.behind(invariants.flatMap(readsOfStep));

    const margins = new Set(steps.map(({ monitor }) => monitor?.margin));
    const isChosen = ({ writers }: Column): boolean =>
      ["param", "vary"].includes(steps[writers[0] as number]?.origin ?? "");
    const matters = ({ sd, numeric }: Column): number =>
      Number(!numeric || this.asserted.has(sd.name) || this.guards.some(({ sds }) => sds.has(sd.name)));
    const shown = [...columns.values()].filter(
      (column) => !declarationOf(column.sd).internal && !margins.has(column.sd.name) && !isChosen(column),
    );
    for (const column of shown.sort((a, b) => matters(b) - matters(a))) this.addSignal(column, undefined);
  }

  private add(...targets: readonly Target[]): number {
    return this.scored.push(...targets) - targets.length;
  }

  /** Some dimensions, and those from which the ones that are not numbers are worked out. */
  private behind(names: readonly string[], depth = GUARD_DEPTH): Set<string> {
    const { columns, steps } = this.plan;
    const earlier = [...new Set(names)].flatMap((name) => {
      const column = columns.get(name);
      return column && !column.numeric ? column.writers.flatMap((at) => readsOfStep(steps[at] as Step)) : [];
    });
    return new Set([...names, ...(depth > 0 ? this.behind(earlier, depth - 1) : [])]);
  }

  private addSignal(column: Column, field: string | undefined): void {
    if (this.signals.length >= MAX_SIGNALS) return;
    const sd = column.sd.name;
    const name = field === undefined ? sd : `${sd}.${field}`;
    const bothWays = (key: string, target: Omit<Target, "key">): number =>
      this.add({ key: `low ${key}`, ...target }, { key: `high ${key}`, ...target });
    const guards = this.guards
      .filter(({ sds }) => sds.has(sd))
      .map(({ cursor, state, until }) => ({
        cursor,
        state,
        low: bothWays(`${until} ${name}`, { kind: "guard", until }),
      }));
    const low = bothWays(name, { kind: this.asserted.has(sd) ? "guard" : "extreme" });
    this.signals.push({ name, column, field, low, guards });
  }

  /** Adds the fields of the first object that a dimension is seen to hold. */
  open(column: Column, value: object): void {
    if (this.opened.has(column)) return;
    this.opened.add(column);
    if (Object.getPrototypeOf(value) !== Object.prototype) return;
    const fields = Object.entries(value).filter(([, part]) => typeof part !== "object");
    for (const [field] of fields.slice(0, MAX_FIELDS)) this.addSignal(column, field);
  }
}
