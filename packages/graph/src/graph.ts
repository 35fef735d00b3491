// A model's data flow as plain data, whether it was read from source code or from a log.
import type { Chart, ChartExit } from "@sd-logic/core/internal";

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
  /**
   * A `"choice"` picks the case, state or step that runs. A `"monitor"` is a rule or a goal. A `"folded"` node stands for
   * a whole group.
   */
  readonly role: "logic" | "input" | "output" | "choice" | "task" | "monitor" | "folded";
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
export interface GraphChart extends Pick<Chart, "kind" | "initial" | "states"> {
  readonly exits: readonly Omit<ChartExit, "reads">[];
  /** What a `forEach` goes over, and its item. */
  readonly list?: { readonly label: string; readonly item: string } | undefined;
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
