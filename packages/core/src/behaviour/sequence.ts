import { demand, demandName, demandOptions } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { AnyNode } from "../node/node.js";
import { endlessStep, onlyFails } from "./messages.js";
import { canFail, canSucceed, checkSteps, type Fields, stateOf, stepped, stepStatus } from "./steps.js";
import type { Otherwise } from "./types/otherwise.js";
import type { RunOf } from "./types/ownership.js";
import type { CheckedSequence, SequenceNode, Steps } from "./types/steps.js";

/**
 * Runs its steps one after another, and fails as soon as one does. It estimates `NAME/step` and `NAME/done`, and
 * `NAME/failed` if it can fail. A step that cannot succeed must be the last (`Endless_step`).
 * What a step estimates needs an entry in `otherwise` before other nodes may read it
 * (`Conditional_sd_req`).
 */
export function sequence<
  const Name extends string,
  const L extends Steps,
  const Repeat extends boolean = false,
  Shared extends string = never,
>(spec: {
  readonly name: Name;
  readonly steps: CheckedSequence<Name, L, Shared>;
  /** Goes back to the first step after the last, and so never finishes. */
  readonly repeat?: Repeat | undefined;
  /** By dimension name: the value on ticks when no step estimates it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, RunOf<L[number]>, Shared> | undefined;
}): SequenceNode<Name, L, Repeat, Shared>;
export function sequence(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of sequence", "name, steps, repeat, otherwise");
  const name = demandName(spec.name, "the name given to sequence");
  const { repeat = false } = spec;
  const steps = checkSteps(name, spec.steps);
  demand(typeof repeat === "boolean", `${name}'s repeat`, "true or false", repeat);
  const endless = steps.slice(0, -1).find((step) => !canSucceed(step));
  if (endless) throw new SdError((canFail(endless) ? onlyFails : endlessStep)(name, endless.name), { node: name });
  const afterLast = repeat ? steps[0] : undefined;
  const states = steps.map((step, i) => stateOf(step, { success: (steps[i + 1] ?? afterLast)?.name }));
  return stepped({ kind: "sequence", name, states, otherwise: spec.otherwise }, stepStatus(name));
}
