// The cases of a sweep, each found from its index, so that none is stored. The first parameter changes
// slowest and the seed or log quickest, which puts the cases of one setting side by side.
import { demand } from "@sd-logic/core/internal";
import { count } from "@sd-logic/show/text";
import type { Case, Value } from "../case.js";
import { refusal } from "../errors.js";
import type { SweepOptions } from "../options.js";
import { haltonAxis } from "./halton.js";
import { isSpan, type Sources } from "./sources.js";

export const MAX_CASES = 10_000_000;

export interface Axis {
  readonly name: string;
  /** The list, or the two ends of a span. */
  readonly values: readonly Value[];
  readonly sampled: boolean;
  /** Whether a span has only its whole numbers. */
  readonly integer?: boolean;
}

const isValue = (value: unknown): boolean =>
  Number.isFinite(value) || typeof value === "boolean" || typeof value === "string";

function axisOf(name: string, given: unknown, integer: boolean): Axis {
  if (isSpan(given)) {
    const { from, to } = given;
    demand(
      from < to && Number.isFinite(to - from),
      `the span of "${name}"`,
      "two numbers, the lesser first",
      `${from}..${to}`,
    );
    return { name, values: [from, to], sampled: true, ...(integer && { integer }) };
  }
  const values: unknown[] = Array.isArray(given) ? [...given] : [given];
  demand(values.length > 0, `the number of values of "${name}"`, "1 or more", 0);
  for (const value of values)
    demand(isValue(value), `each value of "${name}"`, "a finite number, a boolean or text", value);
  // JSON would turn -0 into 0 on the way to a thread.
  return { name, values: values.map((value) => (value === 0 ? 0 : (value as Value))), sampled: false };
}

export const axesOf = (params: SweepOptions["params"] = {}, integers: readonly string[] = []): Axis[] =>
  Object.entries(params).map(([name, given]) => axisOf(name, given, integers.includes(name)));

/** How many values an axis has. */
export function sizeOf({ values, sampled, integer }: Axis): number {
  if (!sampled) return values.length;
  return integer ? Math.floor(values[1] as number) - Math.floor(values[0] as number) + 1 : Infinity;
}

/** Spans of whole numbers become lists, unless there are `samples` and those could not cover them. */
function withListed(axes: readonly Axis[], samples: number | undefined): readonly Axis[] {
  const points = axes.reduce((product, axis) => product * (axis.sampled ? sizeOf(axis) : 1), 1);
  if (points > (samples ?? MAX_CASES)) return axes;
  return axes.map((axis) => {
    const { name, values, sampled } = axis;
    return sampled
      ? { name, values: Array.from({ length: sizeOf(axis) }, (_, i) => (values[0] as number) + i), sampled: false }
      : axis;
  });
}

/**
 * From a place between 0 and 1 to a value of an axis. Each of a few values has an equal share. Other numbers are rounded
 * to a ten-millionth of the span or so, to be short enough to type.
 */
export function scaleOf(axis: Axis): (place: number) => Value {
  const size = sizeOf(axis);
  const levelAt = (place: number): number => Math.min(size - 1, Math.floor(place * size));
  if (!axis.sampled) return (place) => axis.values[levelAt(place)] as Value;
  const [from, to] = axis.values as [number, number];
  if (axis.integer) return (place) => from + levelAt(place);
  const magnitudes = Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from));
  const digits = Math.min(17, 7 + Math.max(0, Math.ceil(magnitudes)));
  return (place) => {
    if (place <= 0 || place >= 1) return place <= 0 ? from : to;
    return Math.min(to, Math.max(from, Number((from + place * (to - from)).toPrecision(digits))));
  };
}

export class Grid {
  readonly axes: readonly Axis[];
  readonly total: number;
  /** How many points are drawn from the spans. */
  readonly samples: number;
  /** Plain data that differs if the cases do. */
  readonly identity: unknown;
  /** For each axis, from a setting's index to its value. */
  private readonly readers: readonly ((setting: number) => Value)[];
  private last: { setting: number; values: Value[] } = { setting: -1, values: [] };

  constructor(
    readonly sources: Sources,
    { params, samples, sampleSeed = 0 }: Pick<SweepOptions, "params" | "samples" | "sampleSeed">,
    integers: readonly string[] = [],
  ) {
    const given = axesOf(params, integers);
    if (samples && !given.some(({ sampled }) => sampled))
      throw refusal("`samples` needs a parameter with a span to draw from, such as kp=0..2.");
    this.axes = withListed(given, samples);
    const spans = this.axes.filter(({ sampled }) => sampled);
    if (spans[0] && !samples)
      throw refusal(
        `"${(spans.find(({ integer }) => !integer) ?? spans[0]).name}" is a span. Say how many points to draw with \`samples\`.`,
      );
    const points = (spans[0] && samples) ?? 1;
    this.samples = points;
    const settings = this.axes.reduce(
      (product, { values, sampled }) => product * (sampled ? 1 : values.length),
      points,
    );
    this.total = settings * sources.count;
    if (this.total > MAX_CASES)
      throw refusal(
        `this sweep has ${count(this.total)} cases, and the limit is ${count(MAX_CASES)}. Take fewer ${sources.column}s, or draw \`samples\` from spans in place of lists.`,
      );
    let stride = settings;
    this.readers = this.axes.map((axis) => {
      const { values } = axis;
      if (axis.sampled) {
        const [scale, placeOf] = [scaleOf(axis), haltonAxis(spans.indexOf(axis), sampleSeed)];
        return (setting) => scale(placeOf(setting % points));
      }
      stride /= values.length;
      const own = stride;
      return (setting) => values[Math.floor(setting / own) % values.length] as Value;
    });
    this.identity = [sources.identity, this.axes, points, sampleSeed];
  }

  settingOf(index: number): number {
    return Math.floor(index / this.sources.count);
  }

  /** The values of a case's parameters. Neighbours of one setting get the same array. */
  valuesAt(index: number): readonly Value[] {
    const setting = this.settingOf(index);
    if (setting !== this.last.setting) this.last = { setting, values: this.readers.map((read) => read(setting)) };
    return this.last.values;
  }

  paramsAt(index: number): Record<string, Value> {
    return Object.fromEntries(this.valuesAt(index).map((value, i) => [(this.axes[i] as Axis).name, value]));
  }

  /** A case's seed, or its log's name. */
  labelAt(index: number): number | string {
    const source = this.sources.at(index % this.sources.count);
    return typeof source === "number" ? source : source.name;
  }

  caseAt(index: number): Case {
    return [this.sources.at(index % this.sources.count), ...this.valuesAt(index)];
  }
}
