import type { Node, ts } from "ts-morph";
import { type Origin, originOf } from "./origin.js";
import { checkerOf, typeAt } from "./types.js";
import { type NodeWiring, wiringOf } from "./wiring.js";

/** A node: its wiring from the types, and its declaration from the syntax. */
export interface NodeInfo extends NodeWiring, Origin {}

export function nodeFrom(type: ts.Type, origin: Origin): NodeInfo | undefined {
  const wiring = wiringOf(checkerOf(origin.declaration), type);
  return wiring && { ...wiring, ...origin };
}

/** The node that an expression stands for, if the types can tell. */
export const nodeAt = (syntax: Node): NodeInfo | undefined => nodeFrom(typeAt(syntax), originOf(syntax));
