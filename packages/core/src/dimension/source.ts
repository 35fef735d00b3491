import type { AnySd } from "./sd.js";

/** No binding. `undefined` cannot say so, since it is a value like any other. */
export const ABSENT: symbol = Symbol.for("sd-logic.absent");

/**
 * The history as one reader sees it: in its own names, and at its own rate. It is always a `View`, and the
 * recipes of later layers take it as one.
 */
export interface Source {
  /** The value `ago` ticks back, or `ABSENT`. */
  find(sd: AnySd, ago: number): unknown;
  /** The oldest value from 1 to `ago` ticks back, or `ABSENT`. */
  oldest(sd: AnySd, ago: number): unknown;
  /** What the reader gets for a fallback's value. */
  fallback(value: unknown): unknown;
  /** Throws `Sd_not_found`. */
  notFound(sd: AnySd, ago: number): never;
}
