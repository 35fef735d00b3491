import { demand, demandFunction, demandName, demandOptions, describe } from "../errors/arguments.js";
import type { Fallback, FallbackKind } from "./fallback.js";
import { demandKind, type Kind, type ValueOf } from "./kind.js";
import { historyRecipe, nowRecipe, type Past, pastRecipe } from "./past.js";
import { hasRecipe, type Recipe, type Requirement, requirement } from "./requirement.js";

export interface SdOptions<T> {
  /** For people: shown on plots, graphs and hovers. */
  readonly unit?: string | undefined;
  /** For numbers: the least and the greatest value. One outside, or NaN, is `Invalid_value` at the node that gives it. */
  readonly range?: readonly [min: number, max: number] | undefined;
  /** Writes a value as text. */
  readonly show?: ((value: T) => string) | undefined;
  /** Copies each value as it is stored, for a producer that reuses a buffer. */
  readonly copy?: ((value: T) => T) | undefined;
  /** Turns a value that logs and snapshots cannot hold, such as a class instance, into one they can, and back. */
  readonly codec?: { encode(value: T): unknown; decode(data: unknown): T } | undefined;
}

/** A state dimension named `Name`, with values of type `T`. In `requires`, it gives this tick's value. */
export interface Sd<Name extends string = string, T = unknown> {
  readonly name: Name;
  readonly key: Name;
  readonly unit: string | undefined;
  readonly "~value": T;
  readonly "~reads": Sd<Name, T>;
  readonly "~sd": Sd<Name, T>;
  readonly "~now": Name;
  /** The value `ago` ticks back, or what `fallback` says if the history is shorter. */
  past<Ago extends number, Kind extends FallbackKind>(ago: Ago, fallback: Fallback<T, Kind>): Past<this, Ago, Kind>;
  /** A function from 0..`depth` ticks back to the value then. 0 gives `undefined` until this tick's is estimated. */
  history<Depth extends number>(depth: Depth): Past<this, Depth, "History">;
  /** This dimension under another key, in `requires` or in `estimates`. */
  as<Key extends string>(key: Key): Requirement<Key, this["~value"], this>;
  /** A value as text. */
  show(value: T): string;
}

/** A dimension of any name and type. */
export type AnySd = Sd<string, unknown>;

/** A parameter named `Name`, with values of type `T`. It is a dimension that no node needs to estimate. */
export interface Param<Name extends string = string, T = unknown> extends Sd<Name, T> {
  readonly "~reads": Param<Name, T>;
  readonly "~sd": Param<Name, T>;
  readonly "~now": never;
  readonly "~param": true;
}

/** Tells a parameter from other dimensions. */
export interface AnyParam {
  readonly "~param": true;
}

/** What a dimension was declared with. */
export interface Declaration extends SdOptions<unknown> {
  readonly kind: Kind;
  /** Set on the library's own state, which users never see. Only snapshots and keyframes hold what is `"unlogged"`. */
  readonly internal?: "logged" | "unlogged" | undefined;
  /** Set on the dimension that holds all members' values of this one. */
  readonly each?: AnySd | undefined;
  /** Makes an internal value's copy for a fork, where a walk through all of it would be slow. */
  readonly fork?: ((value: unknown, copy: (sd: AnySd, value: unknown) => unknown) => unknown) | undefined;
  /** Set if the library never changes a value once it is stored, so that forks share it. */
  readonly immutable?: boolean | undefined;
  /** Set on a parameter. */
  readonly param?: Setting | undefined;
}

/** What a parameter was declared with. */
export interface Setting {
  /** Its default. */
  readonly value: number | boolean | string;
  readonly range: readonly [min: number, max: number] | undefined;
  /** Whether it takes whole numbers only. */
  readonly integer: boolean;
}

export const declarationOf = (dimension: AnySd): Declaration =>
  (dimension as AnySd & { "~declared": Declaration })["~declared"];

export const isSd = (value: unknown): value is AnySd => hasRecipe(value) && "~declared" in value;

export function nameOf(dimension: AnySd): string {
  demand(isSd(dimension), "a dimension", "made by sd()", dimension);
  return dimension.name;
}

function showAny(value: unknown): string {
  if (typeof value !== "object" && typeof value !== "string") return String(value);
  try {
    return JSON.stringify(value);
  } catch {
    return describe(value);
  }
}

/** Checks the `range` of a dimension or a parameter, and copies it. */
export function demandRange(range: Declaration["range"], name: string, numeric: boolean): Declaration["range"] {
  const pair = Array.isArray(range) && range.length === 2 && range.every((end) => typeof end === "number");
  const sound = numeric && pair && range[0] <= range[1];
  demand(range === undefined || sound, `the range of "${name}"`, "[min, max], for a number", range);
  return range && [range[0], range[1]];
}

export function declare(name: string, declared: Declaration): AnySd {
  // The recipe reads the dimension that holds it, so it is filled in afterwards.
  const recipe = {} as Recipe;
  const self: AnySd = requirement(name, recipe, {
    name,
    unit: declared.unit,
    show: declared.show ?? showAny,
    past: (ago: number, fallback: Fallback<unknown>) => requirement(name, pastRecipe(self, ago, fallback)),
    history: (depth: number) => requirement(name, historyRecipe(self, depth)),
    "~declared": declared,
  });
  Object.assign(recipe, nowRecipe(self));
  return self;
}

/**
 * Declares a state dimension. `kind` is `Number`, `Boolean`, `String`, `typed<T>()` or a Standard Schema.
 * A dimension is its name: two with one name are the same dimension.
 */
export function sd<Name extends string, K extends Kind>(
  name: Name,
  kind: K,
  options?: SdOptions<ValueOf<K>>,
): Sd<Name, ValueOf<K>>;
export function sd(name: string, kind: Kind, options: SdOptions<unknown> = {}): AnySd {
  demandName(name, "a dimension's name");
  demandKind(kind, name);
  demandOptions(options, `the options of "${name}"`, "unit, range, show, copy, codec");
  const range = demandRange(options.range, name, kind !== Boolean && kind !== String);
  const { unit, show, copy, codec } = options;
  demand(unit === undefined || typeof unit === "string", `the unit of "${name}"`, "text", unit);
  demandFunction(show, `show of "${name}"`, true);
  demandFunction(copy, `copy of "${name}"`, true);
  if (codec !== undefined)
    for (const half of ["encode", "decode"] as const) demandFunction(codec?.[half], `codec.${half} of "${name}"`);
  return declare(name, { ...options, kind, range });
}
