// What defines a behaviour. `states`, `sequence`, `parallel` and the rest differ only in how they fill this in.
import type { Read } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { View } from "../lang/view.js";
import type { Chart, Cursor } from "../node/chart.js";
import type { AnyNode } from "../node/node.js";
import type { Ending } from "../node/step.js";

/** What an exit may ask about the state that it would leave. */
export interface CurrentState {
  readonly cursor: Cursor;
  /** The model's ticks on its clock. */
  readonly elapsed: number;
  /** Those of its nodes that can succeed, and those that can fail. */
  readonly placed: { readonly succeeding: readonly Ending[]; readonly failing: readonly Ending[] };
}

/** An exit, less where it leads. */
export interface Test {
  /** In words, for graphs and logs. */
  readonly label: string;
  readonly reads: readonly Read[];
  /** Which end of the state's nodes it waits for, if any. */
  readonly awaits?: "done" | "failed" | undefined;
  /** Whether it waits for the success of every node that can succeed. */
  readonly awaitsAll?: boolean;
  holds(source: View, state: CurrentState): boolean;
}

export interface Exit extends Test {
  /** A state's name, or what picks one. With none, the behaviour finishes. */
  readonly to: string | undefined | ((source: View) => string);
  /** Whether it finishes the behaviour as a failure. */
  readonly fails?: boolean | undefined;
  readonly pause?: boolean | undefined;
}

export interface State {
  readonly name: string;
  /** They run in order. */
  readonly nodes: readonly AnyNode[];
  readonly exits: readonly Exit[];
  readonly resume?: boolean;
  readonly final?: boolean | "failed";
}

/** A dimension that tells other nodes where a behaviour is. */
export interface Status {
  readonly sd: AnySd;
  of(cursor: Cursor): unknown;
}

/** How `retry` and `forEach` count their rounds. Each function gives fields for the next cursor. */
export interface Counter {
  first(source: View): Partial<Cursor>;
  /** `again` is false when the behaviour finishes. */
  next(before: Cursor, again: boolean): Partial<Cursor>;
}

export interface Definition {
  readonly kind: Chart["kind"];
  readonly name: string;
  readonly states: readonly State[];
  /** A `choose` has none. */
  readonly initial?: string;
  /** Those that leave any state. One that leads to the current state holds it there. */
  readonly exits?: readonly Exit[];
  readonly statuses?: readonly Status[];
  /** As the user gave it. */
  readonly otherwise: unknown;
  /** Whether it can succeed, and whether it can fail. */
  readonly finishes?: boolean;
  readonly fails?: boolean;
  readonly counter?: Counter | undefined;
  /** What a `forEach` reads on entry, and the dimension that holds the current item. */
  readonly list?: (Pick<Test, "label" | "reads"> & { readonly item: AnySd }) | undefined;
}

/** Whether the user named its states. Those names are then part of the full names of the nodes within. */
export const namesStates = ({ kind }: Definition): boolean =>
  kind === "states" || kind === "sequence" || kind === "firstOf";
