// A step is one call of one function, and its scope is where it stands in a model. Every node expands to steps.
import type { AnyRequirement, Logic } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { Signal } from "../host/wait.js";
import type { Frame } from "../lang/frame.js";
import { perFrame } from "../lang/per-frame.js";
import { View, type Viewpoint } from "../lang/view.js";
import type { Chart, Cursor } from "./chart.js";

/** What `run` calls around its ticks, for an input or an output. */
export interface Hooks {
  /** Called, and awaited, before the first tick of a run. */
  readonly start?: (() => unknown) | undefined;
  /** Called, and awaited, however the run ends. */
  readonly stop?: (() => unknown) | undefined;
}

/** A node's hooks. They bring the function that calls a model's hooks, so that a bundle holds it only if it has any. */
export interface EdgeHooks extends Hooks {
  readonly failSafe: FailSafe | undefined;
  around(engine: Frame, signal: Signal | undefined, body: Body): Promise<void>;
}

/** A run's ticks, which end when `signal` says. */
export type Body = (signal: Signal | undefined) => Promise<void>;

/** An output's fail-safe. It too brings the functions that serve all of a model's. */
export interface FailSafe {
  readonly call: () => unknown;
  /** Calls them all now. */
  trip(engine: Frame): void;
  /** Sees that each is called once, however the run that is beginning ends. What they throw goes in `errors`. */
  watch(engine: Frame, signal: Signal | undefined, errors: unknown[]): FailSafeWatch;
}

/** The fail-safes' watch over one run. */
export interface FailSafeWatch {
  /** Aborts with the run's own, and when the process or the page is going. */
  readonly signal: Signal;
  /** Says whose start hook is running. */
  starting(step: Step | undefined): void;
  /** Calls those that have not been called, and resolves when no listener is left. */
  end(): Promise<void>;
}

/** Runs one of several lists of steps on each tick. Those that it does not pick cost nothing. */
export interface Gate {
  /** The index of this tick's branch. An index with no steps runs nothing. */
  pick(frame: Frame): number;
  /** What it last picked in a frame. */
  picked(frame: Frame): { index: number };
}

export const gateOf = (pick: Gate["pick"]): Gate => ({ pick, picked: perFrame(() => ({ index: -1 })) });

export interface Branch {
  readonly gate: Gate;
  readonly index: number;
  /** The branch that the gate is in. */
  readonly parent: Branch | undefined;
  /** The state, step or case that it runs, and the full name of the node that has it. */
  readonly state?: { readonly chart: string; readonly state: string } | undefined;
}

/** Where a node sits within the subsystems, rates, modes and behaviours around it. */
export interface Scope extends Viewpoint {
  /** From a node's own name to its full one. */
  readonly path: (name: string) => string;
  /** The node runs on the ticks that leave this remainder when divided by its stride. */
  readonly offset: number;
  /** The node always runs if there is none. */
  readonly branch?: Branch | undefined;
  /** The names of the model's dimensions that an `otherwise` around the node shares. */
  readonly shared?: ReadonlySet<string> | undefined;
  /** The model's, for a node whose history is as long as some time. */
  readonly periodMs?: number | undefined;
}

export const TOP: Scope = { path: (name) => name, offset: 0, rename: (sd) => sd, stride: 1 };

/** How a behaviour asks one within it whether that has finished, before either has run. */
export interface Ending {
  /** The full name of the behaviour within. */
  readonly chart: string;
  /** Tests its exits for this tick, and gives its last cursor if it has finished. */
  now(frame: Frame): Cursor | undefined;
  /** The answer for a tick on which it does not get its turn. */
  already(frame: Frame): Cursor | undefined;
}

/** A task's work between the ticks of one machine. */
export interface Worker {
  /** The internal dimension that holds the work in flight. */
  readonly job: AnySd;
  /** Tells apart different tasks of one name, in the cases of a `choose`. */
  readonly definition: object;
  /** Has `answer` give each result at once, in place of the task's `work`. */
  answerWith(frame: Frame, answer: (args: Readonly<Record<string, unknown>>) => unknown): void;
  /** A promise if the result is due on the next tick, and not there yet. It settles on abort too. */
  ready(frame: Frame, signal: Signal | undefined): Promise<void> | undefined;
  /** Aborts the work in flight. */
  stop(frame: Frame): void;
}

/** A `rule` or a `goal`, as plain data. Dimensions go by the model's names. */
export interface Monitor {
  readonly kind: "rule" | "goal";
  /** Its condition, as it was written. */
  readonly text: string;
  /** The dimension of its margin, which judges the tick that is `horizon` of the model's ticks back. */
  readonly margin: string;
  readonly horizon: number;
  /** Whether a margin below 0 fails the tick. */
  readonly enforce: boolean;
  /** A goal's dimension that is true once it has been reached. */
  readonly reached?: string | undefined;
  /** The internal dimension that is 1 on a tick whose margin judges anything. */
  readonly judged: string;
  /** Each `implies`, and the internal dimension that has the margin of its premise. */
  readonly premises: readonly { readonly text: string; readonly margin: string }[];
}

/** What a `vary` may give, and for how long each value holds. It has a range or options. */
export interface Variation {
  readonly range?: readonly [min: number, max: number] | undefined;
  readonly options?: readonly unknown[] | undefined;
  readonly everyMs?: number | undefined;
}

/** How an `instances` shows its body to logs and tools. All names are the model's. The body's begin as `fleet[]/pose` does. */
export interface Members {
  /**
   * The body, which runs once for each member, and whose first step gives the item. The step of the `instances` has a
   * result for each of the body's dimensions, with all members' values.
   */
  readonly steps: readonly Step[];
  /** The internal dimension that says whose each row is. */
  readonly roster: string;
  /** The internal dimension with a member's `branchFlags` for the body's `branchesWithoutCursor`, if it has any. */
  readonly flags: string | undefined;
  /** The field of an item that has its key. */
  readonly key: string;
  readonly item: string;
  readonly collect: string;
  readonly output: string;
  /** The same step, with a changed body that estimates the same dimensions. */
  withSteps(steps: readonly Step[]): Step;
}

/** One call of one function in a tick. Every node expands to a list of these. */
export interface Step {
  /** The full name of its node. */
  readonly name: string;
  /** A `"hold"` stores values again that were checked when they were first stored, and passes over `ABSENT`. */
  readonly role: "logic" | "input" | "output" | "hold";
  /** Marks the library's own inputs, and the step that writes an `otherwise`. */
  readonly origin?: "param" | "task" | "vary" | "otherwise" | undefined;
  readonly scope: Scope;
  readonly requires: readonly AnyRequirement[];
  /** Each key of the result, and the model's dimension that it goes to. */
  readonly results: readonly { readonly key: string; readonly sd: AnySd }[];
  readonly logic: Logic;
  readonly hooks?: EdgeHooks | undefined;
  readonly worker?: Worker | undefined;
  /** Set on the step that gives the margin of a rule or a goal. */
  readonly monitor?: Monitor | undefined;
  readonly vary?: Variation | undefined;
  /** Set on the step that runs the members of an `instances`. */
  readonly members?: Members | undefined;
  /** A behaviour's first step has these two. */
  readonly chart?: Chart | undefined;
  readonly ending?: Ending | undefined;
}

export const viewOf = ({ name, scope }: Step, frame: Frame): View => new View(frame, name, scope);
