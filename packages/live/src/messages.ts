// What passes between the machine's thread and the server's, and from the server to the page.
import type { Json } from "@sd-logic/core/internal";
import type { GraphJson } from "@sd-logic/graph/json";
import type { LoggedDimension, LoggedNode } from "@sd-logic/log/internal";
import type { MonitorData } from "@sd-logic/report/document/data";
import type { Behaviour } from "@sd-logic/report/document/timeline";
import type { Overrun } from "sd-logic";

export type Value = number | boolean | string;

export interface Parameter {
  readonly value: Value;
  readonly range: readonly [min: number, max: number] | undefined;
  readonly integer: boolean;
}

export interface Field {
  readonly name: string;
  readonly unit: string | undefined;
  /** As in a log. */
  readonly kind: string;
  /** Set on a behaviour's cursor, and on the roster and the rows of an `instances`. Only the page reads these. */
  readonly internal: boolean;
  readonly member: LoggedDimension["member"];
  /** With its value when the server starts. */
  readonly param: Parameter | undefined;
}

/** What the server's thread starts with. */
export interface Setup {
  readonly host: string;
  readonly port: number;
  readonly token: string;
  readonly title: string;
  readonly periodMs: number;
  /** The next tick to run. */
  readonly tick: number;
  readonly nodes: readonly LoggedNode[];
  /** The dimensions that a frame holds. */
  readonly fields: readonly Field[];
  /** The names of the library's own dimensions that it does not hold. */
  readonly hidden: readonly string[];
  /** One shared number: the weight of the frames that the server has yet to take. */
  readonly backlog: Int32Array;
}

/** How the run is going, apart from its values. */
export interface Progress {
  readonly ticks: number;
  readonly overruns: number;
  readonly lastOverrun: Overrun | undefined;
  /** Why its last tick failed. */
  readonly failure: string | undefined;
  readonly ended: boolean;
}

/** One tick. */
export interface Frame<V = unknown> {
  readonly tick: number;
  /** By the wall clock, from any origin. */
  readonly ms: number;
  /** By field. */
  readonly values: readonly V[];
  /** The fields that have no value. */
  readonly absent: readonly number[];
}

export type ToServer =
  | { readonly op: "frame"; readonly frame: Frame; readonly weight: number }
  | { readonly op: "progress"; readonly progress: Progress; readonly weight: number }
  | { readonly op: "applied"; readonly tick: number };

export type ToMachine =
  | { readonly op: "listening"; readonly port: number }
  | { readonly op: "refused"; readonly reason: string }
  | { readonly op: "set"; readonly values: Readonly<Record<string, Value>> };

/** The page's own subprotocol. It sets and hears of parameters as Foxglove does. */
export const PAGE_PROTOCOL = "sd-logic.page";

export type ToPage =
  | { readonly op: "frames"; readonly frames: readonly Frame<Json>[] }
  | { readonly op: "progress"; readonly progress: Progress; readonly overrunTicks: readonly number[] }
  | { readonly op: "status"; readonly level: number; readonly message: string }
  | {
      readonly op: "parameterValues";
      readonly parameters: readonly { name: string; value: Value | null }[];
      readonly id?: string;
    };

/** What the page's HTML holds for its script. */
export interface PageSetup {
  readonly periodMs: number;
  readonly graph: GraphJson;
  readonly charts: readonly Behaviour[];
  /** The nodes of the `instances`. */
  readonly groups: readonly LoggedNode[];
  readonly fields: readonly (Omit<Field, "param"> & {
    readonly valueWidth: number;
    readonly monitor: MonitorData | undefined;
    readonly integer: boolean | undefined;
    /** Set on a parameter. An end that is missing or infinite is `null`. */
    readonly range: readonly (number | null)[] | undefined;
  })[];
}
