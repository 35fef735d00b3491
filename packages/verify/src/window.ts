// The least or the greatest of a signal's last `width` values, at a cost that does not depend on the width.
//
// This is van Herk's and Gil and Werman's method, with its backward pass spread over the ticks. Time is cut into blocks
// of half the width. A window then covers the start of the current block, all of the one before, and the end of the one
// before that. So two running values are enough, and each is the history of one dimension.
import type { View } from "@sd-logic/core/internal";
import type { AnySd } from "sd-logic";

/** A value as it was `ago` ticks back. `age` is how many ticks the monitor has had before this one. */
export type Signal = (view: View, age: number, ago: number) => number;

/** `Math.min` or `Math.max`. Both pass a NaN on. */
export type Extreme = (a: number, b: number) => number;

/** A dimension's history as a signal. A value from before the monitor began never reaches a margin that is judged. */
export const historyOf =
  (sd: AnySd): Signal =>
  (view, _, ago) => {
    const value = view.find(sd, ago);
    return typeof value === "number" ? value : Number.NaN;
  };

/** Gives a dimension the value that `next` works out on each tick, and returns its history. `next` gets that history too. */
export type Keep = (next: (view: View, age: number, own: Signal) => number) => Signal;

export function slidingWindow(signal: Signal, width: number, extreme: Extreme, keep: Keep): Signal {
  if (width === 1) return signal;
  const block = Math.floor(width / 2);
  /** On the block's n-th tick: over the first n values of this block. */
  const head = keep((view, age, own) => {
    const value = signal(view, age, 0);
    return age % block === 0 ? value : extreme(value, own(view, age, 1));
  });
  /** On the block's n-th tick: over the last n values of the block before. */
  const tail = keep((view, age, own) => {
    const place = age % block;
    const value = signal(view, age, 2 * place + 1);
    return place === 0 ? value : extreme(value, own(view, age, 1));
  });
  return (view, age, ago) => {
    if (age - ago < width - 1) return Number.NaN;
    const inBlock = ((age - ago) % block) + 1;
    const recent = extreme(head(view, age, ago), head(view, age, ago + inBlock));
    const rest = width - block - inBlock;
    return rest === 0 ? recent : extreme(recent, tail(view, age, ago + inBlock + block - rest));
  };
}
