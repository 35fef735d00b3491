import { type AnyRequirement, depthsOf, type Logic, type Read, readsOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demandFunction, demandName, demandOptions } from "../errors/arguments.js";
import { type CheckedRequires, demandRequires, type Requires } from "../lang/requires.js";
import { type ExecuteOptions, RshFrame } from "../lang/rsh-frame.js";
import type { Rs } from "../state/rs.js";
import type { Rsh } from "../state/rsh.js";
import { arrange, runParts } from "./branches.js";
import { type CheckedEstimates, type Dimensions, demandEstimates, type Estimates } from "./estimates.js";
import type { CheckedLogic } from "./logic.js";
import { failureOf } from "./mutations.js";
import { runStep } from "./run-step.js";
import { type EdgeHooks, type Scope, type Step, TOP, viewOf } from "./step.js";

/** A piece of logic. Its type holds its name, and what it requires and estimates as tuples. */
export interface Node<
  Name extends string = string,
  Requires extends readonly AnyRequirement[] = readonly AnyRequirement[],
  Estimates extends readonly AnySd[] = readonly AnySd[],
> {
  readonly name: Name;
  readonly requires: Requires;
  readonly estimates: Estimates;
  /** For each dimension's name, the most ticks back that it is read. */
  dependencies(): Map<string, number>;
  /** Runs it alone, with the current state of `rsh` as this tick's, and returns what it estimates. */
  execute(rsh: Rsh, options?: ExecuteOptions): Rs;
}

/** A node of any name, requirements and estimates. A list of these needs `dynamicModel`. */
export type AnyNode = Node;

export type Expand = (scope: Scope) => Step[];

export const stepsOf = (node: AnyNode, scope: Scope): Step[] =>
  (node as AnyNode & { "~expand": Expand })["~expand"](scope);

export const isNode = (value: unknown): value is AnyNode =>
  typeof (value as { "~expand"?: Expand } | undefined)?.["~expand"] === "function";

/** What the checks must know of a node that has behaviours in it. */
export interface Traits {
  /** The dimensions that it estimates on some ticks only. */
  readonly locals: readonly AnySd[];
  /** Whether it can succeed, and whether it can fail. With either, its first step has an `ending`. */
  readonly finishes: boolean;
  readonly fails: boolean;
  /** What it reads to tell whether it has. */
  readonly tests: readonly Read[];
}

export const NO_TRAITS: Traits = { locals: [], finishes: false, fails: false, tests: [] };

export const traitsOf = (node: object): Traits => (node as { "~traits"?: Traits })["~traits"] ?? NO_TRAITS;

/** Makes a node from what it shows to the wiring check, and the steps that it runs as. */
export function nodeOf(
  name: string,
  requires: readonly AnyRequirement[],
  estimates: readonly AnySd[],
  expand: Expand,
  traits?: Traits,
): AnyNode {
  return Object.freeze({
    name,
    requires,
    estimates: Object.freeze(estimates),
    dependencies: () => depthsOf(readsOf(requires)),
    execute(rsh: Rsh, options?: ExecuteOptions): Rs {
      const frame = new RshFrame(rsh, options);
      frame.expect(name, readsOf(requires));
      const steps = expand({ ...TOP, periodMs: frame.settings.periodMs });
      const partOf = (step: Step) => () => {
        const view = viewOf(step, frame);
        try {
          runStep(step, view, frame, true);
        } catch (thrown) {
          throw failureOf(frame, step, thrown);
        }
      };
      runParts(
        arrange(steps, (from, to) => steps.slice(from, to).map(partOf)),
        frame,
      );
      return frame.written;
    },
    "~expand": expand,
    "~traits": traits,
  });
}

export interface LeafSpec {
  readonly name: unknown;
  readonly requires?: unknown;
  readonly estimates?: unknown;
}

/** A node that is one function. */
export function leaf(role: Step["role"], spec: LeafSpec, logicKey: string, hooks?: EdgeHooks): AnyNode {
  const name = demandName(spec.name, "a node's name");
  const requires = demandRequires(spec.requires, name);
  const results = demandEstimates(spec.estimates, name);
  const logic = (spec as unknown as Record<string, Logic>)[logicKey] as Logic;
  demandFunction(logic, `${name}'s ${logicKey}`);
  return nodeOf(
    name,
    requires,
    results.map(({ sd }) => sd),
    (scope) => [
      {
        name: scope.path(name),
        role,
        scope,
        requires,
        logic,
        hooks,
        results: results.map(({ key, sd }) => ({ key, sd: scope.rename(sd) })),
      },
    ],
  );
}

/**
 * Declares a node. `logic` gets one property for each entry of `requires`, and returns one for each
 * entry of `estimates`: fewer is `Missing_sd`, more is `Extra_sd`, and a promise is `Async_logic`.
 */
export function node<
  const Name extends string,
  const R extends Requires,
  const E extends Estimates,
  Out = never,
>(spec: {
  readonly name: Name;
  readonly requires: CheckedRequires<Name, R>;
  readonly estimates: CheckedEstimates<Name, E>;
  readonly logic: CheckedLogic<Name, R, E, Out>;
}): Node<Name, R, Dimensions<E>>;
export function node(spec: LeafSpec): AnyNode {
  demandOptions(spec, "the argument of node", "name, requires, estimates, logic");
  return leaf("logic", spec, "logic");
}
