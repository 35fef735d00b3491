/** How far back the pace is taken from. */
const WINDOW_MS = 30_000;
const STEP_MS = 1000;

/** Estimates the time left from the recent pace, which follows slower settings and workers that come and go. */
export class TimeLeft {
  private readonly marks: { ms: number; finished: number }[] = [];

  constructor(private readonly total: number) {}

  msLeft(finished: number, ms: number = performance.now()): number | undefined {
    const { marks } = this;
    if (ms - (marks.at(-1)?.ms ?? -Infinity) >= STEP_MS) marks.push({ ms, finished });
    while (marks[1] && ms - marks[1].ms >= WINDOW_MS) marks.shift();
    const first = marks[0] as (typeof marks)[number];
    if (finished === this.total) return 0;
    if (finished === first.finished || ms - first.ms < STEP_MS) return undefined;
    return ((this.total - finished) * (ms - first.ms)) / (finished - first.finished);
  }
}
