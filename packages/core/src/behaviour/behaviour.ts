import { outline as requiresOf } from "../compose/outline.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import { expand } from "./expand.js";
import type { Outline } from "./outline.js";
import { ownershipOf } from "./ownership.js";

/** Checks a behaviour's wiring, and makes its node. */
export function behaviour(outline: Outline): AnyNode {
  const ownership = ownershipOf(outline);
  const { reads, shared, traits } = ownership;
  return nodeOf(outline.name, requiresOf(reads), shared, (scope) => expand(outline, ownership, scope), traits);
}
