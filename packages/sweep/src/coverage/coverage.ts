// Notes which states, steps, cases and exits a model's runs reach, and which rules they put to the test.
import {
  type Branch,
  type Chart,
  type ChartExit,
  type Cursor,
  exitsTaken,
  recipeOf,
  requirement,
  type Step,
  type View,
} from "@sd-logic/core/internal";
import type { Verdicts } from "@sd-logic/verify/internal";
import type { AnyRequirement } from "sd-logic";
import type { ModelPart } from "../options.js";

/** What a behaviour calls its states. The others have one, which runs whenever they do. */
const STATE_KINDS: Partial<Record<Chart["kind"], ModelPart["kind"]>> = {
  states: "state",
  sequence: "step",
  firstOf: "step",
  choose: "case",
};

export function exitPart(node: string, { kind }: Chart, { from, to, label, fails }: ChartExit): ModelPart {
  const end = fails ? "(failed)" : "(done)";
  const name = STATE_KINDS[kind] ? `${from ?? "(any)"} -> ${to ?? end}` : `-> ${to === undefined ? end : "(again)"}`;
  return { kind: "exit", node, name: `${name} ${label}` };
}

export const premisePart = (node: string, text: string): ModelPart => ({ kind: "implies", node, name: text });

/** The same step, which also tells `listen` the value of its first requirement. */
function listening(step: Step, listen: (value: unknown, view: View) => void): Step {
  const [first, ...others] = step.requires as [AnyRequirement, ...AnyRequirement[]];
  const recipe = recipeOf(first);
  function get(view: View): unknown {
    const value = recipe.get(view);
    listen(value, view);
    return value;
  }
  return { ...step, requires: [requirement(first.key, { reads: recipe.reads, get }), ...others] };
}

const branchesAround = (branch: Branch | undefined): Branch[] =>
  branch ? [branch, ...branchesAround(branch.parent)] : [];

export class Coverage {
  /** All that there is to reach. A part is known by its index here, which is the same wherever the model is loaded. */
  readonly parts: ModelPart[] = [];
  /** Hears of each state or step that is entered, each exit that is taken, and each case that runs. */
  onReached: ((part: number) => void) | undefined;
  private readonly indexes = new Map<string, number>();
  private readonly rules = new Map<string, number>();
  private readonly reached = new Set<number>();

  /** One node may stand in several cases of a `choose`, and is one part all the same. */
  indexOf(part: ModelPart): number {
    const key = JSON.stringify([part.kind, part.node, part.name]);
    const index = this.indexes.get(key) ?? this.parts.push(part) - 1;
    this.indexes.set(key, index);
    return index;
  }

  /** Steps that do as `steps` do, and report here. */
  instrument(steps: readonly Step[]): Step[] {
    return steps.map((step, at) => {
      const { name, chart, monitor, members } = step;
      if (members) return members.withSteps(this.instrument(members.steps));
      if (chart) return this.withBehaviour(step, chart);
      if (monitor?.kind === "rule") {
        this.rules.set(name, this.indexOf({ kind: "rule", node: name, name: monitor.text }));
        for (const { text } of monitor.premises) this.indexOf(premisePart(name, text));
      }
      // A `choose` with no `otherwise` has no cursor. Its one step comes just before its cases.
      const gate = branchesAround(steps[at + 1]?.scope.branch).find(({ state }) => state?.chart === name)?.gate;
      return gate && step.results.length === 0 ? this.withCases(step, gate, steps) : step;
    });
  }

  private reach(part: number | undefined): void {
    if (part === undefined) return;
    this.reached.add(part);
    this.onReached?.(part);
  }

  private withBehaviour(step: Step, chart: Chart): Step {
    const { name: node, ending } = step;
    const kind = STATE_KINDS[chart.kind];
    const states = new Map<string | undefined, number>(
      kind && chart.states.map(({ name }) => [name, this.indexOf({ kind, node, name })]),
    );
    const exits = new Map(
      chart.kind === "choose" ? [] : chart.exits.map((exit) => [exit, this.indexOf(exitPart(node, chart, exit))]),
    );
    let last: Cursor | undefined;
    const note = (cursor: Cursor | undefined, tick: number): Cursor | undefined => {
      if (!cursor || cursor === last) return cursor;
      last = cursor;
      const state = states.get(cursor.at);
      if (cursor.entered === tick) {
        for (const exit of exitsTaken(chart, cursor)) this.reach(exits.get(exit));
        this.reach(state);
        // A replay may begin within a state.
      } else if (state !== undefined) this.reached.add(state);
      return cursor;
    };
    // A behaviour that finishes is left on the same tick, before its step runs. Only the one around it sees that
    // cursor, and it already holds this very object.
    const ask = ending?.now;
    if (ask) Object.assign(ending, { now: (frame: View["frame"]) => note(ask(frame), frame.tick) });
    return listening(step, (cursor, { frame }) => note(cursor as Cursor, frame.tick));
  }

  private withCases(step: Step, gate: Branch["gate"], steps: readonly Step[]): Step {
    const cases: number[] = [];
    for (const { gate: own, index, state } of steps.flatMap(({ scope }) => branchesAround(scope.branch)))
      if (own === gate && state) cases[index] ??= this.indexOf({ kind: "case", node: step.name, name: state.state });
    return listening(step, (_, { frame }) => this.reach(cases[gate.picked(frame).index]));
  }

  /** Takes in the rules of a run that has ended. */
  noteVerdicts({ rules }: Verdicts): void {
    for (const { name, judged, premises } of rules) {
      if (judged) this.reached.add(this.rules.get(name) as number);
      for (const { text, greatest } of premises)
        if (greatest >= 0) this.reached.add(this.indexOf(premisePart(name, text)));
    }
  }

  /** What has been reached since this was last asked. */
  take(): number[] {
    const taken = [...this.reached].sort((a, b) => a - b);
    this.reached.clear();
    return taken;
  }
}
