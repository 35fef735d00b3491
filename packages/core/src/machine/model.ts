import { demandList, demandOptions } from "../errors/arguments.js";
import { demandSeed, type Safety, settingsOf } from "../lang/frame.js";
import { type AnyNode, isNode, stepsOf } from "../node/node.js";
import { TOP } from "../node/step.js";
import { enforce, problemsOf, wiringOf } from "../wiring/check.js";
import type { Checked, NotAny, Ordered, WithoutAny } from "../wiring/types/first-problem.js";
import { Engine } from "./engine.js";
import { engineOf, type Machine, machineOf } from "./machine.js";
import { type ModelOptions, modelSettingsOf } from "./options.js";
import { type Params, type ParamsOf, setParams, withParams } from "./params.js";
import { type Plan, planOf } from "./plan.js";
import { RUN_OPTIONS, type RunOptions } from "./run.js";
import type { AnyUntil, CheckedUntil } from "./until.js";

/** What a machine starts with. */
export interface StartOptions<Values = Params> {
  /** Seeds every node's `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** Values for parameters, by name. The rest keep their defaults. */
  readonly params?: Values | undefined;
}

/** Nodes that run in order, once a tick. It is an immutable description: the state lives in a `Machine`. */
export interface SeqModel<L extends readonly AnyNode[] = readonly AnyNode[]> {
  readonly nodes: L;
  readonly periodMs: number;
  /** A machine that has run no tick yet. */
  start<Self>(this: Self, options?: StartOptions<ParamsOf<Self>>): Machine<L>;
  /** Starts a machine, runs it and resolves to it. */
  run<Self extends { readonly nodes: readonly AnyNode[] }, Until extends AnyUntil = never>(
    this: Self,
    options?: RunOptions<CheckedUntil<Self["nodes"], Until>> & StartOptions<ParamsOf<Self>>,
  ): Promise<Machine<L>>;
}

/** The type of `model(nodes)`. Writing it checks the nodes, as `model` does. */
export type Model<L extends readonly AnyNode[] & Ordered<L> & WithoutAny<L>> = SeqModel<L>;

export const planOfModel = (model: SeqModel): Plan => (model as SeqModel & { "~plan": Plan })["~plan"];

export const isModel = (value: unknown): value is SeqModel =>
  (value as { "~plan"?: Plan } | undefined)?.["~plan"] !== undefined;

/**
 * A model of more steps than this generates its code in its first `start`, since that would stall a tick. A smaller one
 * waits until its early ticks are over, and a short test of it generates nothing.
 */
const SMALL = 20;

/** The model that runs `nodes` by `plan`. */
export function modelOf(nodes: readonly AnyNode[], plan: Plan): SeqModel {
  function begin({ seed, params }: StartOptions): Machine {
    const engine = new Engine(plan, demandSeed(seed));
    if (params !== undefined) setParams(engine, params);
    return machineOf(model, engine);
  }
  const model = {
    nodes,
    periodMs: plan.settings.periodMs,
    start(options: StartOptions = {}): Machine {
      demandOptions(options, "the options of start", "seed, params");
      const machine = begin(options);
      if (plan.steps.length > SMALL) engineOf(machine).prepare(false);
      return machine;
    },
    async run(options: RunOptions<never> & StartOptions = {}): Promise<Machine> {
      demandOptions(options, "the options of run", `${RUN_OPTIONS}, seed, params`);
      const { seed, params, ...rest } = options;
      return begin({ seed, params }).run(rest);
    },
    "~plan": plan,
  } as SeqModel;
  return Object.freeze(model);
}

/** The same model under another safety level. */
export function withSafety(model: SeqModel, safety: Safety): SeqModel {
  const { steps, settings } = planOfModel(model);
  const changed = { ...settings, ...settingsOf({ ...settings, safety }) };
  const problems = problemsOf(model.nodes.map(wiringOf));
  enforce(problems, changed);
  return modelOf(model.nodes, planOf(steps, changed, problems.length > 0 || safety === "warnings"));
}

/** Makes a model from any array of nodes. It is checked at run time alone. */
export function dynamicModel(nodes: readonly AnyNode[], options?: ModelOptions): SeqModel {
  const list = demandList(nodes, "nodes", "a node", isNode);
  const settings = modelSettingsOf(options);
  const problems = problemsOf(list.map(wiringOf));
  enforce(problems, settings);
  const scope = { ...TOP, periodMs: settings.periodMs };
  const steps = withParams(list.flatMap((node) => stepsOf(node, scope)));
  return modelOf(list, planOf(steps, settings, problems.length > 0 || settings.safety === "warnings"));
}

/**
 * Makes a model whose wiring the compiler checks. If a node is said to lack a property whose name is a sentence,
 * that sentence is the error: `Premature_sd_req`, for one, means that the node comes before one that it needs.
 */
export function model<const L extends readonly AnyNode[] | []>(
  this: NotAny<L>,
  nodes: Checked<L, "closed">,
  options?: ModelOptions,
): SeqModel<L>;
export function model(nodes: unknown, options?: ModelOptions): SeqModel {
  return dynamicModel(nodes as readonly AnyNode[], options);
}
