// Makes a member's plots from the values that a report keeps of it.
import { decodeValue } from "@sd-logic/core/internal";
import { show } from "@sd-logic/show/show";
import type { DimensionData, GroupData, MemberData, MemberField, MemberSamples, PageData } from "../document/data.js";
import { Series } from "../document/series.js";
import { VALUE_LENGTH } from "../document/value-width.js";
import { ExactTicks } from "../thin/exact-ticks.js";
import { RollingTrace } from "./rolling-trace.js";

/** One member, in the form of the model's own dimensions and behaviours. */
export interface MemberPlots extends Pick<PageData, "dimensions" | "timelineRows"> {
  readonly group: GroupData;
  readonly member: MemberData;
}

/** A field as one member's dimension, with no values yet. */
export const memberDimension = (group: GroupData, { name }: MemberData, field: MemberField): DimensionData => ({
  ...field,
  name: name + field.name.slice(`${group.name}[]`.length),
  differsFrom: undefined,
  stride: 1,
  samples: { ticks: [], texts: [], differs: [] },
  plots: [],
  valueWidth: MEMBER_VALUE_WIDTH,
});

/** The characters that a member's value gets on the graph. */
export const MEMBER_VALUE_WIDTH = 18;

function withSamples(empty: DimensionData, { stride, columns }: MemberSamples, data: PageData): DimensionData {
  const exact = new ExactTicks(data.exact);
  const { ticks, differs } = columns;
  const values = columns.texts.map((texts) => texts.map((text) => text && [decodeValue(JSON.parse(text))]));
  let previous = -1;
  const series = new Series(empty.name, data.runs, () => new RollingTrace(() => previous, stride));
  for (const [index, first] of ticks.entries()) {
    // A sample holds until the last tick that is kept before the next.
    const last = exact.previous((ticks[index + 1] ?? data.span[1] + 1) - 1, stride);
    for (const tick of last > first ? [first, last] : [first]) {
      for (const [run, column] of values.entries()) series.add(run, tick, column[index]?.[0]);
      previous = tick;
    }
  }
  const texts = values.map((column) => column.map((value) => (value ? show(value[0], VALUE_LENGTH) : null)));
  return { ...empty, stride, isSampled: true, samples: { ticks, differs, texts }, plots: series.plots() };
}

export function memberPlotsOf(data: PageData, group: GroupData, member: MemberData): MemberPlots {
  const { samples = [], timelineRows = [] } = member;
  const dimensions = group.fields.map((field, index) =>
    withSamples(memberDimension(group, member, field), samples[index] as MemberSamples, data),
  );
  return { group, member, dimensions, timelineRows };
}
