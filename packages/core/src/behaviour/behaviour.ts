// Makes a node of a behaviour's definition.
import { contentsOf } from "../compose/contents.js";
import { outline } from "../compose/outline.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import { type Definition, namesStates } from "./definition.js";
import { expand } from "./expand.js";
import { ownershipOf } from "./ownership.js";

/** Checks a behaviour's wiring, and makes its node. */
export function behaviour(definition: Definition): AnyNode {
  const ownership = ownershipOf(definition);
  const { reads, shared, traits } = ownership;
  const isNamed = namesStates(definition);
  const lists = definition.states.map(({ name, nodes }) => ({ nodes, state: isNamed ? name : undefined }));
  const requires = outline(reads, contentsOf("behaviour", lists));
  return nodeOf(definition.name, requires, shared, (scope) => expand(definition, ownership, scope), traits);
}
