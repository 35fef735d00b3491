// Traces that differ a little from one, the nearest first: its events earlier or later, and its numbers larger or smaller.

import { isDeepStrictEqual } from "node:util";
import { randomOf } from "@sd-logic/core/internal";
import { admits, type Cell, type Input, type InputTrace, type Row, repeatable } from "./input-trace.js";
import { isList, isRecord, plainest, Seen } from "./simpler-values.js";
import type { TracePlayer } from "./trace-player.js";
import { aligned } from "./vary-track.js";

export interface Nearby {
  readonly trace: InputTrace;
  /** How it differs. */
  readonly edits: readonly string[];
}

const FACTORS = [1.1, 0.9, 1.25, 0.75, 1.5, 0.5, 2];
/** However short a trace is, its events may move, and its run go on, by this many ticks. */
const LEAST_REACH = 50;
/** The share of the runs that try one shift each. The rest mix shifts and factors at random. */
const SINGLE_SHIFTS = 0.7;

/** Whole numbers stay whole, since they may be counts. */
function scaledValue(value: unknown, factor: number): unknown {
  if (typeof value === "number") return Number.isInteger(value) ? Math.round(value * factor) + 0 : value * factor;
  if (isList(value)) return value.map((item) => scaledValue(item, factor));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, scaledValue(part, factor)]));
}

export class Neighbourhood {
  /** How far an event may move, and how long a run goes on past the trace's end. A goal has no more time than it had. */
  readonly reach: number;
  /** The rows on which something happens. */
  private readonly events: readonly number[];
  /** The least shift that changes anything. */
  private readonly step: number;
  /** A tick on which nothing happens, to put before the first. */
  private readonly quiet: Row;
  /** A goal is missed by any run whose sensors are not true to it, so those stay as they are. */
  private readonly editsSensors: boolean;

  constructor(
    private readonly own: InputTrace,
    private readonly player: TracePlayer,
    private readonly firstTick: number,
  ) {
    const { inputs, tracks, judgesGoals } = player;
    const hasSensors = inputs.some(({ source }) => source === "sensor");
    this.editsSensors = !judgesGoals;
    this.reach = Math.max(LEAST_REACH, own.length);
    this.step = hasSensors
      ? 1
      : Math.min(...tracks.map((track) => track.spanStart(0, 2) - track.spanStart(0, 1) || Infinity));
    this.quiet = repeatable(own[0] as Row, inputs).map((cell, i) => this.quietCell(cell, i));
    const valuesOf = (row: Row): unknown[] => row.map(({ value }) => value);
    const isEvent = (row: Row, at: number): boolean =>
      !isDeepStrictEqual(valuesOf(row), valuesOf(own[at - 1] ?? this.quiet));
    this.events = judgesGoals && hasSensors ? [] : own.flatMap((row, at) => (isEvent(row, at) ? at : []));
  }

  private quietCell(first: Cell, cell: number): Cell {
    const input = this.player.inputs[cell] as Input;
    const track = this.player.tracks.find((it) => it.cell === cell);
    if (track) return { value: track.plainest };
    const seen = new Seen();
    for (const row of this.own) seen.add(row[cell]?.value);
    const value = plainest(first.value, seen);
    return input.source === "sensor" && admits(input, value) ? { value } : first;
  }

  private scaled({ trace, edits }: Nearby, factor: number): Nearby {
    const { inputs, tracks } = this.player;
    const scaledCell = (cell: Cell, i: number): Cell => {
      const [input, track] = [inputs[i] as Input, tracks.find((it) => it.cell === i)];
      if (track?.vary.range)
        return { value: track.clamp(track.plainest + ((cell.value as number) - track.plainest) * factor) };
      if (input.source !== "sensor" || !this.editsSensors) return cell;
      const value = scaledValue(cell.value, factor);
      return admits(input, value) ? { value } : cell;
    };
    return { trace: trace.map((row) => row.map(scaledCell)), edits: [...edits, `its numbers times ${factor}`] };
  }

  /** With all from the row `at` on made `by` ticks later, or earlier. */
  private shifted({ trace, edits }: Nearby, at: number, by: number): Nearby {
    const waiting = at === 0 ? this.quiet : repeatable(trace[at - 1] ?? this.quiet, this.player.inputs);
    const moved = [...trace.slice(0, Math.max(0, at + Math.min(0, by))), ...Array(Math.max(0, by)).fill(waiting)];
    const ticks = `${Math.abs(by)} tick${Math.abs(by) === 1 ? "" : "s"} ${by < 0 ? "earlier" : "later"}`;
    return {
      trace: moved.concat(trace.slice(at)),
      edits: [...edits, `all from tick ${this.firstTick + at} on ${ticks}`],
    };
  }

  private *edited(runs: number): Generator<Nearby> {
    const { events, step, reach } = this;
    const start: Nearby = { trace: this.own, edits: [] };
    yield start;
    for (const factor of FACTORS) yield this.scaled(start, factor);
    if (events.length === 0 || step > reach) return;
    for (let by = step, left = runs * SINGLE_SHIFTS; by <= reach && left > 0; by += step) {
      for (const at of events) {
        yield this.shifted(start, at, by);
        if (by <= at) yield this.shifted(start, at, -by);
        left -= by <= at ? 2 : 1;
      }
    }
    const random = randomOf(0, "nearby", { tick: 0, attempt: 0 });
    const pick = <T>(list: readonly T[]): T => list[Math.floor(random.next() * list.length)] as T;
    for (;;) {
      // The later first, so that the earlier has not moved.
      const moved = [...new Set([pick(events), pick(events)])].sort((a, b) => b - a);
      const shift = (nearby: Nearby, at: number): Nearby => {
        const by = step * Math.ceil((random.next() ** 3 * reach) / step);
        return this.shifted(nearby, at, by <= at ? pick([by, -by]) : by);
      };
      const factor = pick([1, 1, 1, ...FACTORS]);
      yield moved.reduce(shift, factor === 1 ? start : this.scaled(start, factor));
    }
  }

  /** At most `runs` of them, always the same. */
  *traces(runs: number): Generator<Nearby> {
    const { player, own, reach } = this;
    let left = runs;
    for (const { trace, edits } of this.edited(runs)) {
      if (left-- <= 0) return;
      const length = player.judgesGoals ? own.length : trace.length + reach;
      yield { trace: player.extended(aligned(trace, player.tracks), length), edits };
    }
  }
}
