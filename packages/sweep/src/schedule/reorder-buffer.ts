import type { Outcome } from "../case.js";

/** Hears the outcomes of neighbouring cases, the first of which has the index `from`. */
export type Sink = (from: number, outcomes: readonly Outcome[]) => void;

/** The indexes from `from` up to `to`. */
export type Gap = readonly [from: number, to: number];

/** Takes outcomes in any order, and passes them on in the order of the cases. */
export class ReorderBuffer {
  /** The first case that has not been passed on. */
  next = 0;
  finished = 0;
  failed = 0;
  private readonly early = new Map<number, readonly Outcome[]>();

  constructor(
    readonly total: number,
    private readonly sink: Sink,
  ) {}

  add(from: number, outcomes: readonly Outcome[]): void {
    this.finished += outcomes.length;
    for (const outcome of outcomes) if (outcome[2]) this.failed++;
    this.early.set(from, outcomes);
    while (this.early.has(this.next)) this.pass(this.next);
  }

  private pass(from: number): void {
    const outcomes = this.early.get(from) as readonly Outcome[];
    this.early.delete(from);
    this.next = from + outcomes.length;
    this.sink(from, outcomes);
  }

  private waiting(): number[] {
    return [...this.early.keys()].sort((a, b) => a - b);
  }

  /** The cases that have no outcome. */
  gaps(): Gap[] {
    const gaps: Gap[] = [];
    let from = this.next;
    for (const start of [...this.waiting(), this.total]) {
      if (start > from) gaps.push([from, start]);
      from = start + (this.early.get(start)?.length ?? 0);
    }
    return gaps;
  }

  /** Passes on those that wait for an earlier case, when no more will come. */
  flush(): void {
    for (const from of this.waiting()) this.pass(from);
  }
}
