// A behaviour as plain data, for logs, graphs and reports: its states and exits, and where it is on a tick.

/** A read in the model's names and ticks. */
export interface ChartRead {
  readonly sd: string;
  readonly ago: number;
}

export interface ChartExit {
  /** An exit with no `from` leaves any state, and one with no `to` finishes the behaviour. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  /** What it waits for, in words. Its first word tells its kind. */
  readonly label: string;
  readonly reads: readonly ChartRead[];
  /** Set if it finishes the behaviour as a failure. */
  readonly fails?: true;
  /** Set if the state that it leaves is paused. */
  readonly pause?: true;
}

/** A behaviour's states and exits. */
export interface Chart {
  readonly kind: "states" | "sequence" | "firstOf" | "retry" | "forEach" | "parallel" | "choose";
  /** The name of the internal dimension that holds its {@link Cursor}. */
  readonly cursor: string;
  readonly initial: string | undefined;
  readonly states: readonly { readonly name: string; readonly final?: boolean | "failed"; readonly resume?: boolean }[];
  /** In the order in which they are tested. */
  readonly exits: readonly ChartExit[];
  /** What a `forEach` goes over, and the dimension that holds the current item. */
  readonly list?: { readonly label: string; readonly reads: readonly ChartRead[]; readonly item: string };
}

/** Whether a behaviour's nodes lie directly within it, and not in states, steps or cases that have names. */
export const hasOneBody = (kind: Chart["kind"] | undefined): boolean =>
  kind === "parallel" || kind === "retry" || kind === "forEach";

/** Where a behaviour is. It is the same object from one transition to the next. Logs and snapshots hold it. */
export interface Cursor {
  /** The state, step or case. It has none once it has finished, unless it is a state machine. */
  readonly at: string | undefined;
  /** When that was entered, on the timeline around the behaviour. */
  readonly since: number;
  /** The same moment as a tick of the model's. */
  readonly entered: number;
  /** The state that it came from, and the label of the exit that it took. A behaviour that has just started has neither. */
  readonly from?: string | undefined;
  readonly exit?: string | undefined;
  /** If the state goes on from where it was left: the model's first tick on which it did not run. */
  readonly left?: number | undefined;
  /** Set if the behaviour has finished as a failure. */
  readonly failed?: true;
  /** Set if the exit paused the state `from`. */
  readonly paused?: true;
  /** If the exit waited for a failure: the behaviour within that failed, and its last cursor. */
  readonly cause?: Cursor & { readonly chart: string };
  /** Of a `retry`, from 1. */
  readonly attempt?: number;
  /** Of a `forEach`: the item's index, the list's length, and the model's tick on which the list was read. */
  readonly index?: number;
  readonly count?: number;
  readonly readAt?: number;
}

/** The exits by which a behaviour may have come to a cursor. There are several only if their labels are the same. */
export const exitsTaken = ({ exits }: Chart, { at, from, exit }: Cursor): ChartExit[] =>
  exits.filter((it) => it.label === exit && it.to === at && (it.from ?? from) === from);

/** Which end of its state's `run` an exit waits for, if any. */
export const awaitedBy = ({ label }: ChartExit): "done" | "failed" | undefined =>
  /^(?:any )?(done|failed)\b/.exec(label)?.[1] as "done" | "failed" | undefined;
