import { contentsOf } from "../compose/members.js";
import { outline as requiresOf } from "../compose/outline.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import { expand } from "./expand.js";
import type { Outline } from "./outline.js";
import { ownershipOf } from "./ownership.js";

/** Checks a behaviour's wiring, and makes its node. */
export function behaviour(outline: Outline): AnyNode {
  const ownership = ownershipOf(outline);
  const { reads, shared, traits } = ownership;
  const isNamed = ["states", "sequence", "firstOf"].includes(outline.kind);
  const lists = outline.states.map(({ name, nodes }) => ({ nodes, state: isNamed ? name : undefined }));
  const requires = requiresOf(reads, contentsOf("behaviour", lists));
  return nodeOf(outline.name, requires, shared, (scope) => expand(outline, ownership, scope), traits);
}
