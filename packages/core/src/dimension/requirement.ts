import { demandName } from "../errors/arguments.js";
import type { Fallback } from "./fallback.js";
import type { AnySd } from "./sd.js";
import type { Source } from "./source.js";

// Properties that begin with "~" are for the library. Those in these interfaces exist in the types alone.

/** One read of a dimension, as the types see it: an `Sd` or a `Past`. */
export interface AnyRead {
  readonly "~sd": AnySd;
  /** The dimension's name if an earlier node must estimate it this tick, else `never`. */
  readonly "~now": string;
}

/** Anything that may stand in `requires`. */
export interface AnyRequirement {
  /** The property of `logic`'s argument that holds the value. */
  readonly key: string;
  readonly "~value": unknown;
  readonly "~reads": AnyRead;
}

/** An entry of `requires` that gives `Value` under `Key`, and reads the union `Reads` to do so. */
export interface Requirement<Key extends string, Value, Reads extends AnyRead = never> {
  readonly key: Key;
  readonly "~value": Value;
  readonly "~reads": Reads;
  /** The same requirement under another key. */
  as<NewKey extends string>(key: NewKey): Requirement<NewKey, Value, Reads>;
}

/** The run-time twin of {@link AnyRead}. */
export interface Read {
  readonly sd: AnySd;
  /** The furthest back that it looks. */
  readonly ago: number;
  /** Whether an earlier node must estimate it this tick. */
  readonly now: boolean;
  /** That of a `past`. */
  readonly fallback?: Fallback<unknown> | undefined;
  /** The name of the outermost named lang that makes this read. */
  readonly lang?: string | undefined;
  /** Set if the library makes it, only to carry the value over to this tick. */
  readonly carried?: true | undefined;
}

export type Logic = (args: Record<string, unknown>) => unknown;

/** The forms that a generated tick reads directly. It calls `get` for the rest. */
export type Form =
  | { readonly is: "value"; readonly sd: AnySd; readonly ago: number; readonly fallback?: Fallback<unknown> }
  | { readonly is: "lang"; readonly requires: readonly AnyRequirement[]; readonly logic: Logic };

/** What a requirement is at run time. */
export interface Recipe {
  /** That of a named lang. */
  readonly name?: string | undefined;
  readonly reads: readonly Read[];
  readonly form?: Form;
  /** Set if it may read any dimension, whatever `reads` lists. */
  readonly whole?: boolean;
  get(source: Source): unknown;
}

interface HasRecipe {
  readonly "~recipe": Recipe;
}

export const recipeOf = (holder: object): Recipe => (holder as HasRecipe)["~recipe"];

export const hasRecipe = (value: unknown): value is object =>
  (value as HasRecipe | undefined)?.["~recipe"] !== undefined;

export const isRequirement = (value: unknown): value is AnyRequirement => hasRecipe(value) && "key" in value;

/** Builds a requirement of the type that the caller declares, since its "~" properties have no values. */
export function requirement<R>(key: string, recipe: Recipe, members?: object): R {
  const as = (newKey: string): unknown => requirement(demandName(newKey, "the key given to as"), recipe);
  return Object.freeze({ ...members, key, as, "~recipe": recipe }) as R;
}

export const readsOf = (requires: readonly AnyRequirement[]): Read[] =>
  requires.flatMap((entry) => recipeOf(entry).reads);

/** Builds `logic`'s argument. */
export function gather(requires: readonly AnyRequirement[], source: Source): Record<string, unknown> {
  const args: Record<string, unknown> = {};
  for (const entry of requires) args[entry.key] = recipeOf(entry).get(source);
  return args;
}

/** For each dimension's name, the furthest back that it is read. */
export function depthsOf(reads: readonly Read[]): Map<string, number> {
  const depths = new Map<string, number>();
  for (const { sd, ago } of reads) depths.set(sd.name, Math.max(ago, depths.get(sd.name) ?? 0));
  return depths;
}
