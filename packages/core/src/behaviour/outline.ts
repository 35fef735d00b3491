// A behaviour as data. `states`, `sequence`, `parallel` and `choose` differ only in how they fill this in.
import type { Read } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { View } from "../lang/view.js";
import type { AnyNode } from "../node/node.js";
import type { Chart, Ending } from "../node/step.js";

/** What an exit may ask about the state that it would leave. */
export interface Stay {
  /** The model's ticks since it was entered. */
  readonly elapsed: number;
  /** Those of its nodes that can finish. */
  readonly endings: readonly Ending[];
}

export interface Exit {
  /** In words, for graphs and logs. */
  readonly label: string;
  readonly reads: readonly Read[];
  /** Whether it asks if the state's nodes have finished. */
  readonly waits?: boolean;
  holds(source: View, stay: Stay): boolean;
  /** A state's name, or what picks one. With none, the behaviour finishes. */
  readonly to: string | undefined | ((source: View) => string);
}

export interface State {
  readonly name: string;
  /** They run in order. */
  readonly nodes: readonly AnyNode[];
  readonly exits: readonly Exit[];
  readonly resume?: boolean;
  readonly final?: boolean;
}

/** A dimension that tells other nodes where a behaviour is. */
export interface Report {
  readonly sd: AnySd;
  /** Its value in a state, or in none once a sequence or a parallel has finished. */
  of(at: string | undefined): unknown;
}

export interface Outline {
  readonly kind: Chart["kind"];
  readonly name: string;
  readonly states: readonly State[];
  /** A `choose` has none. */
  readonly initial?: string;
  /** Those that leave any state. One that leads to the current state holds it there. */
  readonly exits?: readonly Exit[];
  readonly reports?: readonly Report[];
  /** As the user gave it. */
  readonly otherwise: unknown;
  readonly finishes?: boolean;
}
