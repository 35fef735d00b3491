// All that a behaviour remembers, as two internal dimensions.

import { typed } from "../dimension/kind.js";
import { type AnySd, declarationOf, declare } from "../dimension/sd.js";
import { describe, isObject } from "../errors/arguments.js";

/** Where a behaviour is. It is the same object from one transition to the next. Logs and snapshots hold it. */
export interface Cursor {
  /** The state, step or case. None once a sequence or a parallel has finished. */
  readonly at: string | undefined;
  /** When that was entered, on the timeline around the behaviour. */
  readonly since: number;
  /** The same moment as a tick of the model's. */
  readonly entered: number;
  /** The state that it came from, and the label of the exit that it took. A behaviour that has just started has neither. */
  readonly from?: string | undefined;
  readonly exit?: string | undefined;
  /** If the state resumes: the model's tick on which it was left, which is the first on which it did not run. */
  readonly left?: number | undefined;
}

/** What a state that resumes had when it was left. */
export interface Keepsake {
  /** How many of the model's ticks it had run. */
  readonly age: number;
  readonly left: number;
  /** By dimension, newest first: `[value]` for each tick, or `[]` for one with no value. */
  readonly past: ReadonlyMap<string, readonly (readonly unknown[])[]>;
}

/** By state. */
export type Kept = ReadonlyMap<string, Keepsake>;

export function cursorOf(path: string, states: ReadonlyMap<string | undefined, unknown>): AnySd {
  // A snapshot may be older than the code.
  function validate(value: unknown): object {
    if (!isObject(value) || !Number.isSafeInteger(value.since)) return { issues: [{ message: "it is damaged" }] };
    return states.has(value.at as string)
      ? { value }
      : { issues: [{ message: `${path} has no ${describe(value.at)}` }] };
  }
  return declare(`~${path}`, { kind: { "~standard": { validate } }, internal: "logged" });
}

/** `written` has the dimensions that may be kept, whose codecs it uses. */
export function keptOf(path: string, written: ReadonlyMap<string, AnySd>): AnySd {
  function recode(name: string, value: unknown, way: "encode" | "decode"): unknown {
    const sd = written.get(name);
    const codec = sd && declarationOf(sd).codec;
    return codec ? codec[way](value) : value;
  }
  const through =
    (way: "encode" | "decode") =>
    (kept: unknown): Kept =>
      mapValues(kept as Kept, (keepsake) => ({
        ...keepsake,
        past: mapValues(keepsake.past, (ticks, name) => ticks.map((tick) => tick.map((it) => recode(name, it, way)))),
      }));
  const codec = { encode: through("encode"), decode: through("decode") };
  return declare(`~${path}~kept`, { kind: typed(), codec, internal: "unlogged" });
}

const mapValues = <T>(map: ReadonlyMap<string, T>, change: (value: T, key: string) => T): Map<string, T> =>
  new Map(Array.from(map, ([key, value]) => [key, change(value, key)]));
