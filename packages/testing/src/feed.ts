import {
  demand,
  demandFunction,
  demandOptions,
  type Engine,
  engineOf,
  isNode,
  isObject,
  nodeOf,
  planOfModel,
  readsWholeHistory,
  type Scope,
  stepsOf,
  traitsOf,
} from "@sd-logic/core/internal";
import { type AnyNode, type AnySd, dynamicModel, type ModelOptions } from "sd-logic";
import type { CheckedValues, Results, Tuning } from "./feed-types.js";
import { fedDimensions, feederOf, tickCount, type Values } from "./feeder.js";

/** Gives a task's result at once. It is a method's type, so that its argument may be declared as that of the task's `work`. */
type Answer = { call(args: Readonly<Record<string, unknown>>): unknown }["call"];

/** How {@link feed} runs the node `N`. `periodMs`, `safety`, `keep` and `onWarning` are as for a model. */
export interface FeedOptions<N extends AnyNode = AnyNode>
  extends Pick<ModelOptions, "periodMs" | "safety" | "keep" | "onWarning"> {
  /** How many ticks to run. It is needed only if no dimension is given a list of values. */
  readonly ticks?: number | undefined;
  /** Seeds `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** Values for parameters, by name. The rest keep their defaults. */
  readonly params?: Tuning<N> | undefined;
  /**
   * By a task's name, its own or its full one: a synchronous function to call in place of its `work`. What that returns
   * lands after the task's `latencyMs`, and what it throws fails the task. No other task's result ever lands.
   */
  readonly tasks?: Readonly<Record<string, Answer>> | undefined;
}

/** `node` as it runs within an `otherwise` that shares `shared`. */
function sharing(node: AnyNode, shared: readonly AnySd[]): AnyNode {
  const names = new Set(shared.map(({ name }) => name));
  const traits = traitsOf(node);
  const locals = traits.locals.filter(({ name }) => !names.has(name));
  const expand = (scope: Scope): ReturnType<typeof stepsOf> => stepsOf(node, { ...scope, shared: names });
  return nodeOf(node.name, node.requires, node.estimates, expand, { ...traits, locals });
}

function usesFullRsh(node: AnyNode, periodMs: number | undefined): boolean {
  const { steps } = planOfModel(dynamicModel([node], { safety: "unsafe", periodMs }));
  return steps.some(({ requires }) => readsWholeHistory(requires));
}

function answerTasks(engine: Engine, answers: unknown): void {
  demand(isObject(answers), "the option tasks", "an object of functions", answers);
  const tasks = engine.plan.steps.filter(({ worker }) => worker);
  const names = [...new Set(tasks.map(({ name }) => `"${name}"`))].join(", ") || "a task, and there is none";
  // The longer name is the more exact, and wins.
  for (const [key, answer] of Object.entries(answers).sort(([a], [b]) => a.length - b.length)) {
    demandFunction(answer, `tasks.${key}`);
    const named = tasks.filter(({ name }) => name === key || name.endsWith(`/${key}`));
    demand(named.length > 0, "each key of the option tasks", `the name of ${names}`, key);
    for (const { worker } of named) worker?.answerWith(engine, answer as (args: unknown) => unknown);
  }
}

/**
 * Runs a node, subsystem or behaviour alone, in a real machine, for as many ticks as each list has values. It gives
 * the values of each estimate: `feed(double, { x: [1, 2] })` is `{ y: [2, 4] }`. A single value in place of a list
 * holds for every tick. It calls no start or stop hook.
 */
export function feed<N extends AnyNode, Keys extends string = string>(
  node: N,
  values: CheckedValues<N, Keys>,
  options?: NoInfer<FeedOptions<N>>,
): Results<N>;
export function feed(node: AnyNode, values: Values, options: FeedOptions = {}): Results<AnyNode> {
  demand(isNode(node), "the first argument of feed", "a node", node);
  demandOptions(options, "the options of feed", "ticks, periodMs, seed, params, tasks, safety, keep, onWarning");
  const { ticks, seed, params, tasks = {}, ...settings } = options;
  const fed = fedDimensions(node, values, () => usesFullRsh(node, settings.periodMs));
  const count = tickCount(values, ticks);
  const shared = fed.filter((sd) => traitsOf(node).locals.includes(sd));
  const machine = dynamicModel([feederOf(node, fed, values), sharing(node, shared)], settings).start({ seed, params });
  const engine = engineOf(machine);
  answerTasks(engine, tasks);
  const columns = [...node.estimates, ...shared].map((sd) => ({ sd, list: [] as unknown[] }));
  try {
    while (machine.ticks < count) {
      machine.tick();
      for (const { sd, list } of columns) list.push(machine.get(sd));
    }
  } finally {
    for (const { worker } of engine.plan.steps) worker?.stop(engine);
  }
  return Object.fromEntries(columns.map(({ sd, list }) => [sd.name, list]));
}
