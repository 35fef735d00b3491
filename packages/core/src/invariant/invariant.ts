import { isPromise } from "../dimension/kind.js";
import { type AnyRequirement, type Logic, recipeOf } from "../dimension/requirement.js";
import { declarationOf } from "../dimension/sd.js";
import { demandFunction, demandName, demandOptions, describe } from "../errors/arguments.js";
import { asyncLogic } from "../errors/messages.js";
import type { Fault } from "../lang/frame.js";
import { type CheckedRequires, demandRequires, type LogicOf, type Requires } from "../lang/requires.js";
import { type AnyNode, type LeafSpec, leaf, type Node } from "../node/node.js";
import { show } from "./show.js";

function showEntry(entry: AnyRequirement, value: unknown): string {
  const { form } = recipeOf(entry);
  const declared = form?.is === "value" && value !== undefined ? declarationOf(form.sd) : undefined;
  const unit = declared?.unit ? ` ${declared.unit}` : "";
  try {
    return `${entry.key} = ${(declared?.show ?? show)(value)}${unit}`;
  } catch {
    // A fault in a display must not hide the broken invariant.
    return `${entry.key} = ${describe(value)}`;
  }
}

function faultOf(verdict: unknown, requires: readonly AnyRequirement[], args: Record<string, unknown>): Fault {
  return {
    "~message"(node, tick) {
      if (isPromise(verdict)) return asyncLogic(node);
      if (verdict !== false) return `Invalid_value: holds of ${node} gives ${describe(verdict)}. Return true or false.`;
      const values = requires.map((entry) => showEntry(entry, args[entry.key])).join(", ");
      return `Invariant_broken: ${node} does not hold on tick ${tick}${values && `: ${values}`}.`;
    },
  };
}

/**
 * Declares what must be true on every tick. When `holds` gives false, the tick fails with `Invariant_broken`, at every
 * level of `safety`, and the message shows the values that it read. List it before the outputs that it protects.
 */
export function invariant<const Name extends string, const R extends Requires>(spec: {
  readonly name: Name;
  readonly requires: CheckedRequires<Name, R>;
  readonly holds: LogicOf<R, boolean>;
}): Node<Name, R, []>;
export function invariant(spec: LeafSpec & { readonly holds: unknown }): AnyNode {
  demandOptions(spec, "the argument of invariant", "name, requires, holds");
  const name = demandName(spec.name, "a node's name");
  const requires = demandRequires(spec.requires, name);
  demandFunction(spec.holds, `${name}'s holds`);
  const holds = spec.holds as Logic;
  const logic: Logic = (args) => {
    const verdict = holds(args);
    if (verdict !== true) throw faultOf(verdict, requires, args);
  };
  const checker = { name, requires, estimates: [], logic };
  return leaf("logic", checker, "logic");
}
