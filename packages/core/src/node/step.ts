import type { AnyRequirement, Logic } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { Frame } from "../lang/frame.js";
import { type Rename, sameName, View } from "../lang/view.js";

/** What `run` calls around its ticks, for an input or an output. */
export interface Hooks {
  /** Called, and awaited, before the first tick of a run. */
  readonly start?: (() => unknown) | undefined;
  /** Called, and awaited, however the run ends. */
  readonly stop?: (() => unknown) | undefined;
}

/** A node's hooks. They bring the function that calls a model's hooks, so that a bundle holds it only if it has any. */
export interface EdgeHooks extends Hooks {
  around(steps: readonly Step[], body: () => Promise<void>): Promise<void>;
}

/** Where a node sits within the subsystems, rates and modes around it. */
export interface Scope {
  /** From a node's own name to its full one. */
  readonly path: (name: string) => string;
  readonly rename: Rename;
  /** The model's ticks in each of the node's. */
  readonly stride: number;
  /** Whether the node runs in this tick. It always does if there is none. */
  readonly when?: ((frame: Frame) => boolean) | undefined;
}

export const TOP: Scope = { path: (name) => name, rename: sameName, stride: 1 };

/** One call of one function in a tick. Every node expands to a list of these. */
export interface Step {
  /** The full name of its node. */
  readonly name: string;
  /** A `"hold"` stores values again that were checked when they were first stored. */
  readonly role: "logic" | "input" | "output" | "hold";
  readonly scope: Scope;
  readonly requires: readonly AnyRequirement[];
  /** Each key of the result, and the model's dimension that it goes to. */
  readonly results: readonly { readonly key: string; readonly sd: AnySd }[];
  readonly logic: Logic;
  readonly hooks?: EdgeHooks | undefined;
}

export const viewOf = ({ name, scope }: Step, frame: Frame): View => new View(frame, name, scope.stride, scope.rename);
