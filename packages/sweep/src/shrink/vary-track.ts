// One vary's cells in a trace. They may change only where one of its spans begins.
import { ABSENT, judge, savedForm } from "@sd-logic/core/internal";
import { firstDifference } from "@sd-logic/log/internal";
import type { Vary } from "@sd-logic/verify/internal";
import type { Input, InputTrace, Row } from "./input-trace.js";

/** The rows from `from` up to, but not including, `to`, over which a vary keeps one choice. */
export interface Stretch {
  readonly track: VaryTrack;
  readonly from: number;
  readonly to: number;
  readonly choice: number;
}

export class VaryTrack {
  /** The choice that is no change: the first option, or the number in its range that is nearest 0. */
  readonly plainest: number;
  /** Its options as a log holds them. */
  private readonly savedOptions: readonly unknown[] | undefined;

  constructor(
    readonly input: Input,
    readonly vary: Vary,
    /** Its place in a row. */
    readonly cell: number,
    /** The tick of a trace's first row. */
    private readonly firstTick: number,
  ) {
    const { sd, checks } = input.column;
    const stored = (option: unknown): unknown => judge(checks, option, () => {});
    this.plainest = this.clamp(0);
    this.savedOptions = vary.options?.map((option) => savedForm(sd, stored(option), firstTick));
  }

  clamp(choice: number): number {
    const [min, max] = this.vary.range ?? [0, (this.vary.options?.length ?? 1) - 1];
    return Math.min(max, Math.max(min, choice));
  }

  /** The value that a choice stands for, as a log holds it. */
  valueOf(choice: number): unknown {
    return this.savedOptions ? this.savedOptions[choice] : choice;
  }

  /** The choice that gives a logged value, if any does. */
  choiceOf(logged: unknown): number | undefined {
    if (logged === ABSENT) return undefined;
    if (!this.savedOptions) return typeof logged === "number" && this.clamp(logged) === logged ? logged : undefined;
    const index = this.savedOptions.findIndex((option) => !firstDifference(option, logged));
    return index < 0 ? undefined : index;
  }

  /** The first row of the span that is `later` spans after that of the row `at`. */
  spanStart(at: number, later = 0): number {
    const { vary, firstTick } = this;
    return Math.max(0, vary.startOf(Math.max(0, vary.spanAt(firstTick + at) + later)) - firstTick);
  }

  /** Each of its spans in a trace, with the choice of its first row. */
  spans(trace: InputTrace): Stretch[] {
    const spans: Stretch[] = [];
    for (let from = 0; from < trace.length; ) {
      const to = Math.min(trace.length, this.spanStart(from, 1));
      spans.push({ track: this, from, to, choice: trace[from]?.[this.cell]?.value as number });
      from = to;
    }
    return spans;
  }

  /** The spans in which it is not at its plainest. */
  changedSpans(trace: InputTrace): Stretch[] {
    return this.spans(trace).filter(({ choice }) => choice !== this.plainest);
  }

  /** The same, with neighbours that have one choice joined. */
  changes(trace: InputTrace): Stretch[] {
    const changes: Stretch[] = [];
    for (const span of this.changedSpans(trace)) {
      const last = changes.at(-1);
      if (last?.to === span.from && last.choice === span.choice) changes[changes.length - 1] = { ...last, to: span.to };
      else changes.push(span);
    }
    return changes;
  }
}

export const tracksOf = (inputs: readonly Input[], firstTick: number): VaryTrack[] =>
  inputs.flatMap((input, cell) => (input.vary ? new VaryTrack(input, input.vary, cell, firstTick) : []));

/** `trace` with each of `stretches` written into it. */
export function withStretches(trace: InputTrace, stretches: readonly Stretch[]): InputTrace {
  const rows = [...trace];
  for (const { track, from, to, choice } of stretches) {
    for (let at = from; at < Math.min(to, rows.length); at++) {
      const row = rows[at] as Row;
      if (row[track.cell]?.value !== choice) rows[at] = row.with(track.cell, { value: choice });
    }
  }
  return rows;
}

/** A trace whose rows have been moved, with each vary made to hold its choice through each span again. */
export const aligned = (trace: InputTrace, tracks: readonly VaryTrack[]): InputTrace =>
  withStretches(
    trace,
    tracks.flatMap((track) => track.spans(trace)),
  );

/** All the varies' changes, in the order of time. */
export const changesIn = (trace: InputTrace, tracks: readonly VaryTrack[]): Stretch[] =>
  tracks.flatMap((track) => track.changes(trace)).sort((a, b) => a.from - b.from);
