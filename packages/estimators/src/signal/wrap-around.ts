import { demand } from "@sd-logic/core/internal";

/** The two ends of a range that are the same angle, such as `[0, 360]`. */
export type Wrap = readonly [low: number, high: number];

/** How values compare: on a line, or round a circle. */
export interface Circle {
  /** A difference, the short way round. */
  short(difference: number): number;
  /** The same angle as `value`, within half a turn of `to`. */
  near(value: number, to: number): number;
  /** The same angle, from `low` up to but not including `high`. */
  within(value: number): number;
}

const same = (value: number): number => value;

export function circleOf(wrap: Wrap | undefined, name: string): Circle {
  if (wrap === undefined) return { short: same, near: same, within: same };
  const valid = Array.isArray(wrap) && wrap.length === 2 && wrap.every(Number.isFinite) && wrap[0] < wrap[1];
  demand(valid, `${name}'s wrap`, "two finite numbers in rising order, such as [0, 360]", wrap);
  const [low, high] = wrap;
  const turn = high - low;
  const near = (value: number, to: number): number => value - turn * Math.round((value - to) / turn);
  return {
    short: (difference) => near(difference, 0),
    near,
    within(value) {
      if (value >= low && value < high) return value;
      const moved = value - turn * Math.floor((value - low) / turn);
      // Rounding can leave it a hair outside, at the point where the ends meet.
      return moved >= low && moved < high ? moved : low;
    },
  };
}
