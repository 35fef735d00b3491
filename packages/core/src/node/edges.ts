import { demandFunction, demandOptions } from "../errors/arguments.js";
import type { Refuse } from "../errors/refuse.js";
import type { AsyncProblem } from "../lang/lang.js";
import type { KeyProblem, Requires, Values } from "../lang/requires.js";
import type { CheckedLogic, Dimensions, Estimates, EstimatesProblem, Suggest } from "./estimates.js";
import { type AnyNode, type LeafSpec, leaf, type Node } from "./node.js";
import type { Hooks } from "./step.js";

function hooksOf({ start, stop }: Hooks): Hooks {
  demandFunction(start, "start", true);
  demandFunction(stop, "stop", true);
  return { start, stop };
}

/** Declares where the world enters a model. A replay takes its values from the log and never calls `read`. */
export function input<
  Name extends string,
  E extends Estimates,
  Out extends Suggest<E[number]>,
  R extends Requires = [],
>(spec: {
  readonly name: Name;
  readonly requires?: Refuse<KeyProblem<Name, R>, R>;
  readonly estimates: Refuse<EstimatesProblem<Name, E>, E>;
  readonly read: CheckedLogic<Name, Values<R[number]>, E[number], Out>;
  readonly start?: Hooks["start"];
  readonly stop?: Hooks["stop"];
}): Node<Name, NoInfer<R> extends infer Same extends Requires ? Same : never, Dimensions<E>>;
export function input(spec: LeafSpec & Hooks): AnyNode {
  demandOptions(spec, "the argument of input", "name, requires, estimates, read, start, stop");
  return leaf("input", { ...spec, requires: spec.requires ?? [] }, "read", hooksOf(spec));
}

/** Declares where values leave a model. A replay never calls `write`. */
export function output<Name extends string, R extends Requires, Out>(spec: {
  readonly name: Name;
  readonly requires: Refuse<KeyProblem<Name, R>, R>;
  readonly write: Refuse<AsyncProblem<Name, Out>, (args: Values<R[number]>) => Out>;
  readonly start?: Hooks["start"];
  readonly stop?: Hooks["stop"];
}): Node<Name, R, []>;
export function output(spec: LeafSpec & Hooks): AnyNode {
  demandOptions(spec, "the argument of output", "name, requires, write, start, stop");
  return leaf("output", { ...spec, estimates: [] }, "write", hooksOf(spec));
}
