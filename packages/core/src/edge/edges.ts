// `input` and `output`: the nodes that touch the world.
import { demandName, demandOptions } from "../errors/arguments.js";
import type { InferringFrom, Refuse } from "../errors/refuse.js";
import type { AsyncProblem } from "../lang/lang.js";
import type { CheckedRequires, LogicOf, Requires } from "../lang/requires.js";
import type { CheckedEstimates, Dimensions, Estimates } from "../node/estimates.js";
import type { CheckedLogic } from "../node/logic.js";
import { type AnyNode, type LeafSpec, leaf, type Node } from "../node/node.js";
import type { Hooks } from "../node/step.js";
import { failSafeOf } from "./fail-safe.js";
import { hooksOf } from "./hooks.js";

/** Declares where the world enters a model. A replay takes its values from the log and never calls `read`. */
export function input<const Name extends string, const E extends Estimates, Out = never, const R extends Requires = []>(
  spec: {
    readonly name: Name;
    readonly requires?: CheckedRequires<Name, R>;
    readonly estimates: CheckedEstimates<Name, E>;
    readonly read: CheckedLogic<Name, R, E, Out>;
    readonly start?: Hooks["start"];
    readonly stop?: Hooks["stop"];
  } & InferringFrom<Name, { name?: Name; requires?: R; estimates?: E }>,
): Node<Name, NoInfer<R> extends infer Same extends Requires ? Same : never, Dimensions<E>>;
export function input(spec: LeafSpec & Hooks): AnyNode {
  demandOptions(spec, "the argument of input", "name, requires, estimates, read, start, stop");
  return leaf("input", { ...spec, requires: spec.requires ?? [] }, "read", hooksOf(spec));
}

/** Declares where values leave a model. A replay never calls `write`. */
export function output<const Name extends string, const R extends Requires, Out>(spec: {
  readonly name: Name;
  readonly requires: CheckedRequires<Name, R>;
  readonly write: Refuse<AsyncProblem<Name, Out>, LogicOf<R, Out>>;
  /**
   * Makes the hardware safe, synchronously. It is called once, before any stop hook, however a run or its process
   * ends, and whenever `machine.tick()` fails. An `async` function is `Async_logic`.
   */
  readonly failSafe?: (() => unknown) | undefined;
  readonly start?: Hooks["start"];
  readonly stop?: Hooks["stop"];
}): Node<Name, R, []>;
export function output(spec: LeafSpec & Hooks & { readonly failSafe?: (() => unknown) | undefined }): AnyNode {
  demandOptions(spec, "the argument of output", "name, requires, write, failSafe, start, stop");
  const failSafe = failSafeOf(demandName(spec.name, "a node's name"), spec.failSafe);
  return leaf("output", { ...spec, estimates: [] }, "write", hooksOf(spec, failSafe));
}
