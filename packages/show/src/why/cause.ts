// The lines of an explanation, and the words that they share.
import { ABSENT } from "@sd-logic/core/internal";
import { abbreviated, show } from "../show.js";
import { UNKNOWN } from "./trace.js";

/** One line of an explanation. Its texts hold users' own, so a page must set them as text. */
export interface Line {
  /** A dimension or a parameter; or a behaviour or a `choose`, whose value is its state. */
  readonly name: string;
  readonly tick: number;
  /** What it was, such as `= 1.5 m` or `is in "fetch"`. */
  readonly value: string;
  /** Where that came from. */
  readonly how: string;
}

/** A line, and the way to those beneath it. */
export interface Cause extends Line {
  /** What it tells of, less the tick: a dimension and a behaviour may share a name. */
  readonly subject: string;
  readonly causes?: (() => Promise<Causes>) | undefined;
}

/** Stands for the line of a dimension's value on a tick, which is worked out only if the tree gets that far. */
export interface ValueRead {
  readonly sd: string;
  readonly tick: number;
  /** How the reader came by it, if that is worth saying. */
  readonly note?: string | undefined;
  /** As a `Cause`'s, if several dimensions are to count as one. */
  readonly subject?: string | undefined;
}

export type Causes = (Cause | ValueRead)[];

/** Where a value came from. */
export type Source = Pick<Cause, "how" | "causes">;

export const READS_ALL = "which may also read any other value, through fullRsh";

/** The causes of each item, in order. */
export async function gathered<T>(items: Iterable<T>, causesOf: (item: T) => Promise<Causes>): Promise<Causes> {
  const causes: Causes = [];
  for (const item of items) causes.push(...(await causesOf(item)));
  return causes;
}

const VALUE_LENGTH = 100;

/** A value of which only what {@link shown} made of it is left. */
export class Shown {
  constructor(readonly text: string) {}
}

/** A number keeps all its digits, since the last may decide a comparison. Those within a larger value are rounded. */
export function shown(value: unknown): string {
  if (value instanceof Shown) return value.text;
  const text = show(value, VALUE_LENGTH);
  return typeof value === "number" ? text : abbreviated(text, VALUE_LENGTH);
}

export function valueText(value: unknown, unit?: string): string {
  if (value === ABSENT) return "has no value";
  return value === UNKNOWN ? "= ?" : `= ${shown(value)}${unit ? ` ${unit}` : ""}`;
}

export const quoted = (text: string): string => JSON.stringify(text);

export const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(", ");
