// What a node made of other nodes shows to the wiring check.
import { type AnyRequirement, type Read, requirement } from "../dimension/requirement.js";
import { demand } from "../errors/arguments.js";
import { type AnyNode, isNode } from "../node/node.js";
import type { Composite } from "../wiring/check.js";

/** Its `requires`: one entry, of the type `Requirement<"reads", never, Reads>`, that stands for all the reads within. */
export function outline(reads: readonly Read[], contents?: Composite): readonly AnyRequirement[] {
  const get = (): never => {
    throw new TypeError("The requires of a composite node only list its reads, and have no value.");
  };
  return Object.freeze([requirement<AnyRequirement>("reads", { reads, get }, { "~composite": contents })]);
}

export function demandNode(value: unknown, what: string): AnyNode {
  demand(isNode(value), what, "a node", value);
  return value;
}
