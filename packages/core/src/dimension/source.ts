import type { Frame } from "../lang/frame.js";
import type { Timeline } from "../lang/view.js";
import type { AnySd } from "./sd.js";

/** No binding. `undefined` cannot say so, since it is a value like any other. */
export const ABSENT: symbol = Symbol.for("sd-logic.absent");

/** The history as one reader sees it: in its own names, and at its own rate. */
export interface Source {
  readonly frame: Frame;
  /** The reader's full name. */
  readonly name: string;
  /** The model's ticks in each of the reader's. */
  readonly stride: number;
  /** That of the innermost behaviour around the reader. */
  readonly timeline: Timeline | undefined;
  /** The value `ago` ticks back, or `ABSENT`. */
  find(sd: AnySd, ago: number): unknown;
  /** The oldest value from 1 to `ago` ticks back, or `ABSENT`. */
  oldest(sd: AnySd, ago: number): unknown;
  /** Throws `Sd_not_found`. */
  notFound(sd: AnySd, ago: number): never;
}
