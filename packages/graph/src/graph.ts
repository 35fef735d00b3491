// A model's data flow as plain data, whether it was read from source code or from a log.

export interface Graph {
  readonly name: string;
  /** In the order that they run. */
  readonly nodes: readonly GraphNode[];
  /** The unit of each dimension that has one. */
  readonly units: ReadonlyMap<string, string>;
}

export interface GraphNode {
  readonly name: string;
  /** A `"choice"` picks the case that runs. */
  readonly role: "logic" | "input" | "output" | "choice";
  readonly reads: readonly GraphRead[];
  readonly estimates: readonly string[];
  /** The innermost group that holds it. */
  readonly group?: Group | undefined;
  /** It runs once in this many ticks; `"n"` if only the run time knows how many. */
  readonly every?: number | "n" | undefined;
  readonly faults?: readonly Fault[] | undefined;
}

export interface GraphRead {
  readonly sd: string;
  /** The furthest back that it looks; `"n"` if only the run time knows. */
  readonly ago: number | "n";
  /** Whether it needs this tick's value. */
  readonly now: boolean;
}

/** A subsystem, a choice or one of its cases. The nodes of one group share one object. */
export interface Group {
  readonly label: string;
  readonly parent: Group | undefined;
}

/** A wiring problem of a node. It is drawn on the edge between the node and `sd`, or else on the node. */
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly sd: string | undefined;
}
