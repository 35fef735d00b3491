// The internal dimensions in which a behaviour remembers where it is, and the states that it may go back to.

import { typed } from "../dimension/kind.js";
import { type AnySd, declarationOf, declare } from "../dimension/sd.js";
import { describe, isObject } from "../errors/arguments.js";

/** What a state that was paused, or that resumes, had when it was left. */
export interface SavedState {
  /** How many of the model's ticks it had run. */
  readonly age: number;
  /** The model's first tick on which it did not run. */
  readonly left: number;
  /** Its clock, if it was paused. */
  readonly elapsed?: number;
  /** By dimension, newest first: `[value]` for each tick, or `[]` for one with no value. */
  readonly past: ReadonlyMap<string, readonly (readonly unknown[])[]>;
}

/** By state. */
export type SavedStates = ReadonlyMap<string, SavedState>;

export function cursorOf(path: string, states: ReadonlyMap<string | undefined, unknown>): AnySd {
  // A snapshot may be older than the code.
  function validate(value: unknown): object {
    if (!isObject(value) || !Number.isSafeInteger(value.since)) return { issues: [{ message: "it is damaged" }] };
    return states.has(value.at as string)
      ? { value }
      : { issues: [{ message: `${path} has no ${describe(value.at)}` }] };
  }
  return declare(`~${path}`, { kind: { "~standard": { validate } }, internal: "logged", immutable: true });
}

/** `written` has the dimensions that may be saved, whose codecs it uses. */
export function savedStatesOf(path: string, written: ReadonlyMap<string, AnySd>): AnySd {
  function recode(name: string, value: unknown, way: "encode" | "decode"): unknown {
    const sd = written.get(name);
    const codec = sd && declarationOf(sd).codec;
    return codec ? codec[way](value) : value;
  }
  const through =
    (way: "encode" | "decode") =>
    (states: unknown): SavedStates =>
      mapValues(states as SavedStates, (saved) => ({
        ...saved,
        past: mapValues(saved.past, (ticks, name) => ticks.map((tick) => tick.map((it) => recode(name, it, way)))),
      }));
  const codec = { encode: through("encode"), decode: through("decode") };
  return declare(`~${path}~kept`, { kind: typed(), codec, internal: "unlogged" });
}

const mapValues = <T>(map: ReadonlyMap<string, T>, change: (value: T, key: string) => T): Map<string, T> =>
  new Map(Array.from(map, ([key, value]) => [key, change(value, key)]));
