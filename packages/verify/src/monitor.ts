// The steps that rules and goals share. All that they remember is the history of internal dimensions of numbers, which
// a log's ticks leave out.
import {
  declare,
  describe,
  type Fault,
  labelOf,
  MAX_DEPTH,
  type Monitor,
  nodeOf,
  type Read,
  recipeOf,
  requirement,
  type Scope,
  type Step,
  type View,
} from "@sd-logic/core/internal";
import { type AnyNode, type AnyRequirement, type AnySd, SdError } from "sd-logic";
import { type Source, type Syntax, sourcesOf, type Window } from "./condition.js";
import { type Context, type Formula, formulaOf, type Premise } from "./formula.js";
import { historyOf, type Keep, type Signal } from "./window.js";

/** Forgives rounding, by which three ticks of 0.1 ms would overshoot 0.3. */
export const SLACK: number = 1e-9;

/** The sources that stand as conditions by themselves. */
function flagsOf(syntax: Syntax): Source<unknown>[] {
  if (syntax.op === "flag") return [syntax.source];
  return "a" in syntax ? [] : ("part" in syntax ? [syntax.part] : syntax.parts).flatMap(flagsOf);
}

/** FNV-1a. */
const hashOf = (text: string): number =>
  Array.from(text).reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x1000193), 0x811c9dc5);

/** A rule or a goal where it stands in a model. */
export class PlacedMonitor implements Context {
  /** Its full name. */
  readonly name: string;
  readonly formula: Formula;
  readonly premises: Premise[] = [];
  readonly flags: ReadonlySet<Source<unknown>>;
  /** The model's number for each of its ticks. A pause leaves a gap in them. */
  readonly ticks: Signal;
  readonly steps: Step[] = [];
  /** For steps that name the model's dimensions, since no `instance` may rename the internal ones. */
  private readonly direct: Scope;
  private readonly own = new Set<AnySd>();
  private readonly samples = new Map<Source<unknown>, AnySd>();
  private readonly age: AnySd | undefined;

  constructor(
    name: string,
    syntax: Syntax,
    readonly scope: Scope,
  ) {
    this.name = scope.path(name);
    this.flags = new Set(flagsOf(syntax));
    this.direct = {
      ...scope,
      rename: (sd) => sd,
      ownerOf: (sd) => (this.own.has(sd) ? scope.timeline : scope.ownerOf?.(sd)),
    };
    for (const source of sourcesOf(syntax)) this.sample(source);
    const sampled = this.steps.length;
    this.formula = formulaOf(syntax, this);
    const { horizon, text } = this.formula;
    if ((horizon + 1) * scope.stride > MAX_DEPTH)
      this.refuse(
        `looks ${horizon * scope.stride} ticks ahead, and must look fewer than ${MAX_DEPTH}. Shorten its windows`,
      );
    if (horizon === 0) {
      this.ticks = (view) => view.frame.tick;
      return;
    }
    const remembered = [...this.own].map((sd): Read => ({ sd, ago: horizon + 1, now: false }));
    const windows = this.steps.splice(sampled);
    // A log or a snapshot may hold the history of another condition by this name. Counting then starts again.
    const hash = hashOf(`${text} ${horizon}`);
    const hashes = historyOf(this.add(() => hash, 1));
    this.age = this.add((view, _, ages) => (hashes(view, 0, 1) === hash ? ages(view, 0, 1) + 1 : 0), 1, remembered);
    this.ticks = historyOf(this.add((view) => view.frame.tick, horizon));
    this.steps.push(...windows);
  }

  private refuse(problem: string): never {
    throw new SdError(`Invalid_argument: ${this.name} ${problem}.`, { node: this.name });
  }

  private declare(): AnySd {
    const sd = declare(`~${this.name}~${this.own.size}`, { kind: Number, internal: "unlogged" });
    this.own.add(sd);
    return sd;
  }

  /** Adds the step that copies a source's value. A state's copy stands still while it is paused, which the source does not. */
  private sample(source: Source<unknown>): void {
    const sd = this.declare();
    const [label, isFlag] = [this.labelOf(source), this.flags.has(source)];
    function refuse(value: unknown): never {
      const fix = isFlag ? "Give true or false, or compare it with above or below" : "Give a number";
      const fault: Fault = {
        "~message": (node) => `Invalid_value: ${label} gives ${node} ${describe(value)}. ${fix}.`,
      };
      throw fault;
    }
    this.samples.set(source, sd);
    this.steps.push({
      name: this.name,
      role: "logic",
      scope: this.scope,
      requires: [source.as("value")],
      results: [{ key: "value", sd }],
      logic: isFlag
        ? ({ value }) => ({ value: value === true ? Infinity : value === false ? -Infinity : refuse(value) })
        : ({ value }) => ({ value: typeof value === "number" ? value : refuse(value) }),
    });
  }

  /** How many ticks it has had since it began, before this one. Only a condition that looks ahead counts them. */
  ageIn(view: View): number {
    return this.age ? (view.find(this.age, 0) as number) : 0;
  }

  /** A step that gives one of the model's dimensions, or none, the value that `get` works out. */
  stepOf(sd: AnySd | undefined, reads: readonly Read[], get: (view: View) => unknown): Step {
    return {
      name: this.name,
      role: "logic",
      scope: this.direct,
      requires: [requirement<AnyRequirement>("value", { reads, get })],
      results: sd ? [{ key: "value", sd }] : [],
      logic: sd ? ({ value }) => ({ value }) : () => {},
    };
  }

  /** Adds an internal dimension that is kept `depth` ticks back, and the step that works it out. */
  private add(next: Parameters<Keep>[0], depth = 0, reads: readonly Read[] = []): AnySd {
    const sd = this.declare();
    const own = historyOf(sd);
    this.steps.push(
      this.stepOf(sd, [...reads, { sd, ago: depth, now: false }], (view) => next(view, this.ageIn(view), own)),
    );
    return sd;
  }

  get keep(): Keep {
    return (next) => historyOf(this.add(next));
  }

  labelOf(source: Source<unknown>): string {
    const { form } = recipeOf(source);
    if (form?.is !== "value") return labelOf(source);
    return this.scope.rename(form.sd).name + (form.ago > 0 ? `.past(${form.ago})` : "");
  }

  historyOf(source: Source<unknown>): Signal {
    return historyOf(this.samples.get(source) as AnySd);
  }

  ticksOf([fromMs, toMs]: Window): readonly [from: number, to: number] {
    const { periodMs, stride } = this.scope;
    // Outside a model, its steps are only being looked at.
    if (toMs === 0 || periodMs === undefined) return [0, 0];
    const dtMs = periodMs * stride;
    if (dtMs === 0) this.refuse(`looks ${toMs} ms ahead, but no time passes. Give the model a periodMs`);
    const [from, to] = [Math.ceil(fromMs / dtMs - SLACK), Math.floor(toMs / dtMs + SLACK)];
    if (from > to)
      this.refuse(
        `has the window [${fromMs}, ${toMs}], but its ticks are ${dtMs} ms apart, so none falls in it. Widen it`,
      );
    return [from, to];
  }

  /** Adds the step that gives `margin`, which is `unjudged` until the condition has seen as far ahead as it looks. */
  judge(margin: AnySd, unjudged: number, facts: Pick<Monitor, "kind" | "enforce" | "reached">): void {
    const { text, horizon, margin: marginOf } = this.formula;
    const monitor: Monitor = {
      ...facts,
      text,
      margin: margin.name,
      horizon: horizon * this.scope.stride,
      judged: this.add((_, age) => (age >= horizon ? 1 : 0)).name,
      premises: this.premises.map(({ text, margin, fromAge }) => ({
        text,
        margin: this.add((view, age) => (age >= fromAge ? margin(view, age, 0) : -Infinity)).name,
      })),
    };
    const get = (view: View): number => {
      const age = this.ageIn(view);
      // Adding 0 turns -0 into 0.
      return age >= horizon ? marginOf(view, age, 0) + 0 : unjudged;
    };
    this.steps.push({ ...this.stepOf(margin, [], get), monitor });
  }
}

/** The node of a rule or a goal. `finish` adds the steps that are its own. */
export function monitorNode(
  name: string,
  syntax: Syntax,
  estimates: readonly AnySd[],
  finish: (monitor: PlacedMonitor) => void,
): AnyNode {
  const requires = sourcesOf(syntax).map((source, i) => source.as(`${i}`));
  return nodeOf(name, Object.freeze(requires), estimates, (scope) => {
    const monitor = new PlacedMonitor(name, syntax, scope);
    finish(monitor);
    return monitor.steps;
  });
}
