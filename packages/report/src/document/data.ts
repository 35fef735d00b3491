// What a report hands to the script in its page, as JSON. Arrays by run hold run A, then run B if there is one.
import type { GraphJson } from "@sd-logic/graph/json";
import type { LoggedNode, LogHeader } from "@sd-logic/log/internal";
import type { PackedTicks } from "@sd-logic/show/why/packed-ticks";
import type { TickRange } from "../thin/exact-ticks.js";
import type { SampleColumns } from "../thin/samples.js";

export interface PageData {
  readonly runs: number;
  readonly span: TickRange;
  /** By run: the ticks that it finished. */
  readonly finished: readonly TickRange[];
  /** Known if the runs agree on it. */
  readonly periodMs: number | undefined;
  readonly exact: TickRange[];
  /** The first difference and any failed tick, the first of which the page opens at. */
  readonly marks: readonly Mark[];
  readonly timelineRows: readonly TimelineRowData[];
  readonly dimensions: readonly DimensionData[];
  readonly groups: readonly GroupData[];
  /** The member to open at, in which a run failed. */
  readonly failedMember?: string | undefined;
  readonly graph: GraphJson;
  /** By run. A live page has none. */
  readonly whyData?: readonly WhyData[];
}

/** An `instances`. */
export interface GroupData {
  readonly name: string;
  readonly fields: readonly MemberField[];
  readonly axes: TrackAxes | undefined;
  readonly members: readonly MemberData[];
}

/** A dimension that each member has, such as `fleet[]/pose`. */
export type MemberField = Pick<DimensionData, "name" | "unit" | "monitor">;

/** The paths of the two numbers that say where a member is. */
export interface TrackAxes {
  readonly x: string;
  readonly y: string;
  readonly unit: string | undefined;
}

export interface MemberData {
  /** Such as `fleet[r7]`. */
  readonly name: string;
  /** By run, if it has a position. */
  readonly tracks: readonly { readonly x: TraceData; readonly y: TraceData }[];
  /** By field. A live page has neither these nor the rows, and goes by its frames. */
  readonly samples?: readonly MemberSamples[];
  readonly timelineRows?: readonly TimelineRowData[];
}

/** Its texts are the JSON of encoded values. */
export interface MemberSamples {
  readonly stride: number;
  readonly columns: SampleColumns;
}

/** What `why` needs of a run. */
export interface WhyData {
  /** The log's. */
  readonly name: string;
  readonly header: LogHeader;
  readonly stretches: readonly PackedTicks[];
}

/** A behaviour's row on the timeline. */
export interface TimelineRowData {
  readonly name: string;
  readonly states: readonly string[];
  readonly entrances: readonly Entrance[];
  /** By run. Half of a level, rounded down, is its entrance. An odd one tells a stay from a like one before it. */
  readonly traces: readonly TraceData[];
  readonly events: readonly TimelineEvent[];
  /** By run. Each has a point on the tick of an event, whose level is that event's index. */
  readonly eventTraces: readonly TraceData[];
}

/** A state or step that failed or was paused, and the label of the exit by which it was left. */
export interface TimelineEvent {
  readonly kind: "failure" | "pause";
  readonly state: string;
  readonly exit: string | undefined;
}

/** One way into a state. */
export interface Entrance {
  readonly state: string;
  /** Which attempt or item it is, or that it goes on after a pause. */
  readonly detail?: string | undefined;
  readonly from: string | undefined;
  readonly exit: string | undefined;
}

export interface Mark {
  readonly tick: number;
  /** Empty if it is not worth a place on the track. */
  readonly label: string;
  /** The index of the dimension that it is about. */
  readonly dimension?: number | undefined;
}

export interface DimensionData {
  readonly name: string;
  readonly unit: string | undefined;
  /** The first tick where the runs' values differ. */
  readonly differsFrom: number | undefined;
  readonly stride: number;
  readonly samples: SampleColumns;
  readonly plots: readonly PlotData[];
  /** Whether its plots have only the ticks that its samples have, and so may miss a spike. */
  readonly isSampled?: boolean;
  /** The characters that its value gets on the graph. */
  readonly valueWidth: number;
  /** Set on the margin of a rule or a goal. */
  readonly monitor: MonitorData | undefined;
}

export type MonitorData = NonNullable<LoggedNode["monitor"]>;

export interface PlotData {
  readonly title: string;
  /** For booleans and strings: the text that each level stands for. */
  readonly labels: readonly string[] | undefined;
  readonly lines: readonly LineData[];
}

export interface LineData {
  /** Its whole path, as in `pose.x`. */
  readonly name: string;
  /** By run. */
  readonly traces: readonly TraceData[];
}

export interface TraceData {
  readonly stride: number;
  readonly ticks: readonly number[];
  /** NaN and the infinities are text. */
  readonly levels: readonly (number | string | null)[];
}

/** What gathers a trace. A tick that it is not given is a gap. */
export interface Line {
  add(tick: number, level: number): void;
  data(): TraceData;
}
