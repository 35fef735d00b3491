// Who the members are on a tick, and which row each has.
import { type AnySd, declare } from "../dimension/sd.js";
import { describe, isObject } from "../errors/arguments.js";
import type { Fault } from "../lang/frame.js";

export type Key = string | number;

/** The members, in the order of their list. It is the same object for as long as that order stays. Logs and snapshots hold it. */
export interface Roster {
  readonly keys: readonly Key[];
  /** When each joined, on the timeline around the members. It tells one that has come back from its former self. */
  readonly since: readonly number[];
  /** The same moments as ticks of the model's. */
  readonly entered: readonly number[];
}

/** The most members of one `instances`. It makes a list that grows without end fail before the process does. */
export const MAX_MEMBERS = 1_000_000;

export const NOBODY: Roster = { keys: [], since: [], entered: [] };

export function rosterDimension(path: string): AnySd {
  const fits = (list: unknown, { length }: readonly unknown[]): boolean =>
    Array.isArray(list) && list.length === length;
  const validate = (value: unknown): object =>
    isObject(value) && Array.isArray(value.keys) && fits(value.since, value.keys) && fits(value.entered, value.keys)
      ? { value }
      : { issues: [{ message: "it is damaged" }] };
  return declare(`~${path}`, { kind: { "~standard": { validate } }, internal: "logged", immutable: true });
}

/** `7` and `"7"` name one member, as they do in a log. */
const identityOf = (key: Key): Key => (typeof key === "string" && `${+key}` === key ? +key : key);

const indexes = new WeakMap<Roster, ReadonlyMap<Key, number>>();

function indexOf(roster: Roster): ReadonlyMap<Key, number> {
  let index = indexes.get(roster);
  if (!index) {
    index = new Map(roster.keys.map((key, row) => [identityOf(key), row]));
    indexes.set(roster, index);
  }
  return index;
}

/** The row of the member `key`, or -1. `guess` is tried first. */
export const rowOf = (roster: Roster, key: Key, guess = 0): number =>
  roster.keys[guess] === key ? guess : (indexOf(roster).get(identityOf(key)) ?? -1);

/** For each member of `now`, the row that it had in the roster `then`, or -1 if it has joined since. */
export function formerRows(now: Roster, then: Roster): Int32Array {
  const rows = new Int32Array(now.keys.length);
  for (let row = 0, guess = 0; row < rows.length; row++) {
    const found = rowOf(then, now.keys[row] as Key, guess);
    if (found >= 0) guess = found + 1;
    rows[row] = found >= 0 && then.since[found] === now.since[row] ? found : -1;
  }
  return rows;
}

const badList = (fault: string): Fault => ({
  "~message": (node, tick) => `Invalid_value: on tick ${tick}, the list of ${node} ${fault}.`,
});

export type Item = Readonly<Record<string, unknown>> | undefined;

/** A copy of the list of items, which V8 reads more quickly than the frozen original. */
export function demandItems(list: unknown): Item[] {
  if (!Array.isArray(list)) throw badList(`is ${describe(list)}. Give an array`);
  if (list.length > MAX_MEMBERS) throw badList(`has ${list.length} items, and the most is ${MAX_MEMBERS}`);
  return [...list];
}

/** The roster of `items`, after the roster `last`. Those that are new join at `since`, on the tick `tick`. */
export function nextRoster(last: Roster, items: readonly Item[], field: string, since: number, tick: number): Roster {
  let same = items.length === last.keys.length;
  for (let row = 0; same && row < items.length; row++) same = items[row]?.[field] === last.keys[row];
  if (same) return last;

  const roster = { keys: [] as Key[], since: [] as number[], entered: [] as number[] };
  const index = new Map<Key, number>();
  for (let row = 0, guess = 0; row < items.length; row++) {
    const key = items[row]?.[field];
    if (typeof key !== "string" && (typeof key !== "number" || Number.isNaN(key)))
      throw badList(`has an item, at ${row}, whose "${field}" is ${describe(key)}. A key is text or a number`);
    if (index.set(identityOf(key), row).size <= row)
      throw badList(`has two items whose "${field}" is ${describe(key)}. Give each member a key of its own`);
    const former = rowOf(last, key, guess);
    if (former >= 0) guess = former + 1;
    roster.keys.push(key);
    roster.since.push(former < 0 ? since : (last.since[former] as number));
    roster.entered.push(former < 0 ? tick : (last.entered[former] as number));
  }
  indexes.set(roster, index);
  return roster;
}
