import { demandName, demandOptions } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { AnyNode } from "../node/node.js";
import { unreachableStep } from "./messages.js";
import { canFail, checkSteps, type Fields, stateOf, stepped, stepStatus } from "./steps.js";
import type { Otherwise } from "./types/otherwise.js";
import type { RunOf } from "./types/ownership.js";
import type { CheckedFirstOf, FirstOfNode, Steps } from "./types/steps.js";

/**
 * Tries its steps in turn, and succeeds as soon as one does. It fails when its last step does. It estimates
 * `NAME/step` and `NAME/done`, and `NAME/failed` if it can fail. A step that cannot fail must be the last
 * (`Unreachable_state`).
 */
export function firstOf<const Name extends string, const L extends Steps, Shared extends string = never>(spec: {
  readonly name: Name;
  readonly steps: CheckedFirstOf<Name, L, Shared>;
  /** By dimension name: the value on ticks when no step estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, RunOf<L[number]>, Shared> | undefined;
}): FirstOfNode<Name, L, Shared>;
export function firstOf(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of firstOf", "name, steps, otherwise");
  const name = demandName(spec.name, "the name given to firstOf");
  const steps = checkSteps(name, spec.steps);
  const sure = steps.slice(0, -1).find((step) => !canFail(step));
  if (sure) throw new SdError(unreachableStep(name, sure.name), { node: name });
  const states = steps.map((step, i) => stateOf(step, { failure: steps[i + 1]?.name }));
  return stepped({ kind: "firstOf", name, states, otherwise: spec.otherwise }, stepStatus(name));
}
