// What the types know of a node beyond its reads and estimates. `Traits` in node.ts is the run-time twin.
import type { AnyRead, AnyRequirement, Requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { AnyNode, Node } from "./node.js";

/**
 * A node that has states or steps within it. `estimates` lists the dimensions that it shares, which have a value on
 * every tick. Those in the union `Locals` have one on some ticks only, so reading one is `Conditional_sd_req`.
 */
export interface Behaviour<
  Name extends string = string,
  Requires extends readonly AnyRequirement[] = readonly AnyRequirement[],
  Estimates extends readonly AnySd[] = readonly AnySd[],
  Locals extends AnySd = AnySd,
  Finishes extends boolean = boolean,
  Tests extends AnyRead = AnyRead,
> extends Node<Name, Requires, Estimates> {
  /** The dimensions that only some of its states or steps estimate. */
  readonly "~locals": Locals;
  /** Whether it can finish. */
  readonly "~finishes": Finishes;
  /** What it reads at the start of a tick, to tell whether it has finished. */
  readonly "~tests": Tests;
}

export interface HasTraits {
  readonly "~locals": AnySd;
  readonly "~finishes": boolean;
  readonly "~tests": AnyRead;
}

export type LocalsOf<N> = N extends HasTraits ? N["~locals"] : never;

export type TestsOf<N> = N extends HasTraits ? N["~tests"] : never;

/** Includes `true` if any of the nodes `N` can finish. One whose name is unknown might. */
export type FinishesOf<N> = N extends HasTraits
  ? N["~finishes"]
  : N extends AnyNode
    ? string extends N["name"]
      ? true
      : false
    : false;

/** A node made of others, that cannot finish. It is a plain `Node` unless it has locals. */
export type Group<Name extends string, Read extends AnyRead, E extends readonly AnySd[], Locals extends AnySd> = [
  Locals,
] extends [never]
  ? Node<Name, [Requirement<"reads", never, Read>], E>
  : Behaviour<Name, [Requirement<"reads", never, Read>], E, Locals, false, never>;
