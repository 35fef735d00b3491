// A model's data flow as plain data, whether it was read from source code or from a log.

export interface Graph {
  readonly name: string;
  /** In the order that they run. */
  readonly nodes: readonly GraphNode[];
  /** The unit of each dimension that has one. */
  readonly units: ReadonlyMap<string, string>;
  /** The dimensions that are parameters. No node estimates them. */
  readonly params?: ReadonlySet<string> | undefined;
}

export interface GraphNode {
  readonly name: string;
  /** A `"choice"` picks the case, state or step that runs. A `"folded"` node stands for a whole group. */
  readonly role: "logic" | "input" | "output" | "choice" | "task" | "folded";
  /** What it is, where that says more than its role does. */
  readonly note?: string | undefined;
  readonly reads: readonly GraphRead[];
  readonly estimates: readonly string[];
  /** The innermost group that holds it. */
  readonly group?: Group | undefined;
  /** It runs once in this many ticks; `"n"` if only the run time knows how many. */
  readonly every?: number | "n" | undefined;
  readonly faults?: readonly Fault[] | undefined;
  /** Set on the `"choice"` of a behaviour. */
  readonly chart?: GraphChart | undefined;
}

/** As much of the core's `Chart` as is drawn. */
export interface GraphChart {
  readonly kind: "states" | "sequence" | "firstOf" | "retry" | "forEach" | "parallel" | "choose";
  readonly initial: string | undefined;
  readonly states: readonly { readonly name: string; readonly final?: boolean | "failed"; readonly resume?: boolean }[];
  /** One with no `from` leaves any state, and one with no `to` finishes. */
  readonly exits: readonly {
    readonly from: string | undefined;
    readonly to: string | undefined;
    readonly label: string;
  }[];
}

/** A state or a step, with the full name of the node that has it. */
export interface StateName {
  readonly chart: string;
  readonly state: string;
}

export interface GraphRead {
  readonly sd: string;
  /** The furthest back that it looks; `"n"` if only the run time knows. */
  readonly ago: number | "n";
  /** Whether it needs this tick's value. */
  readonly now: boolean;
}

/** A subsystem, a choice or a behaviour, or one of its cases, states or steps. The nodes of one group share one object. */
export interface Group {
  /** Its full name, or for a case, state or step its own. */
  readonly label: string;
  readonly parent: Group | undefined;
  /** Set on a state or a step. */
  readonly state?: StateName | undefined;
  /** Set on a case of a choice. */
  readonly isCase?: boolean | undefined;
}

/** A wiring problem of a node. It is drawn on the edge between the node and `sd`, or else on the node. */
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly sd: string | undefined;
}
