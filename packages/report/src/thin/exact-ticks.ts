export type TickRange = readonly [from: number, to: number];

/** The ticks that no thinning drops. A range is added before the first of its ticks is recorded. */
export class ExactTicks {
  constructor(readonly ranges: TickRange[] = []) {}

  has(tick: number): boolean {
    return this.ranges.some(([from, to]) => from <= tick && tick <= to);
  }

  /** The first tick from `tick` on that is exact or a multiple of `stride`. */
  next(tick: number, stride: number): number {
    const nearest = this.ranges.filter(([, to]) => to >= tick).map(([from]) => Math.max(from, tick));
    return Math.min(Math.ceil(tick / stride) * stride, ...nearest);
  }

  /** The last such tick up to `tick`. */
  previous(tick: number, stride: number): number {
    const nearest = this.ranges.filter(([from]) => from <= tick).map(([, to]) => Math.min(to, tick));
    return Math.max(Math.floor(tick / stride) * stride, ...nearest);
  }
}
