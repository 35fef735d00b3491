// What the types know of a node beyond its reads and estimates. `Traits` in node.ts is the run-time twin.
import type { AnyRead, AnyRequirement } from "../dimension/requirement.js";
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
  Fails extends boolean = boolean,
> extends Node<Name, Requires, Estimates> {
  /** The dimensions that only some of its states or steps estimate. */
  readonly "~locals": Locals;
  /** Whether it can succeed. */
  readonly "~finishes": Finishes;
  /** Whether it can fail. `boolean` leaves that to the run time. */
  readonly "~fails": Fails;
  /** What it reads at the start of a tick, to tell whether it has finished. */
  readonly "~tests": Tests;
}

export interface HasTraits {
  readonly "~locals": AnySd;
  readonly "~finishes": boolean;
  readonly "~fails": boolean;
  readonly "~tests": AnyRead;
}

export type LocalsOf<N> = N extends HasTraits ? N["~locals"] : never;

export type TestsOf<N> = N extends HasTraits ? N["~tests"] : never;

/** Includes `true` if any of the nodes `N` can succeed. One whose name is unknown might. */
export type FinishesOf<N> = N extends HasTraits
  ? N["~finishes"]
  : N extends AnyNode
    ? string extends N["name"]
      ? true
      : false
    : false;

/** An answer of the types to whether something can fail. "No" is `never`, so a union of answers means "any of them". */
export type Answer = "yes" | "maybe";

/** Whether any of the nodes `N` can fail. */
export type CanFail<N> = N extends HasTraits
  ? true extends N["~fails"]
    ? false extends N["~fails"]
      ? "maybe"
      : "yes"
    : never
  : N extends AnyNode
    ? string extends N["name"]
      ? "maybe"
      : never
    : never;

/** The answers `A` as a behaviour's `Fails`. */
export type AsBoolean<A extends Answer> = "yes" extends A ? true : "maybe" extends A ? boolean : false;
