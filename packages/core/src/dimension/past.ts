import { demand, demandDepth, demandWhole } from "../errors/arguments.js";
import { type Fallback, type FallbackKind, isFallback } from "./fallback.js";
import type { Recipe, Requirement } from "./requirement.js";
import type { AnySd } from "./sd.js";
import { ABSENT, type Source } from "./source.js";

/** How a past read treats a short history: by its fallback, or as `history` does. */
export type PastKind = FallbackKind | "History";

/** `true` if the read needs this tick's value. A depth that is plain `number` counts as past. */
type NeedsNow<Ago extends number, Kind extends PastKind> = Kind extends "Last"
  ? true
  : Kind extends "History"
    ? false
    : number extends Ago
      ? false
      : 0 extends Ago
        ? true
        : false;

/** A read of the dimension `S`, up to `Ago` ticks back. */
export interface Past<S extends AnySd, Ago extends number, Kind extends PastKind> {
  readonly key: S["name"];
  readonly "~value": Kind extends "Op"
    ? S["~value"] | undefined
    : Kind extends "History"
      ? (ago: number) => S["~value"] | undefined
      : S["~value"];
  readonly "~reads": Past<S, Ago, Kind>;
  readonly "~sd": S;
  readonly "~ago": Ago;
  readonly "~kind": Kind;
  readonly "~now": true extends NeedsNow<Ago, Kind> ? S["~now"] : never;
  /** The same requirement under another key. */
  as<Key extends string>(key: Key): Requirement<Key, this["~value"], Past<S, Ago, Kind>>;
}

function valueAt(source: Source, sd: AnySd, ago: number): unknown {
  const value = source.find(sd, ago);
  return value === ABSENT ? source.notFound(sd, ago) : value;
}

export const nowRecipe = (sd: AnySd): Recipe => ({
  reads: [{ sd, ago: 0, now: true }],
  form: { is: "value", sd, ago: 0 },
  get: (source) => valueAt(source, sd, 0),
});

export function pastRecipe(sd: AnySd, ago: number, fallback: Fallback<unknown>): Recipe {
  demandDepth(ago, `the depth of "${sd.name}".past`);
  demand(
    isFallback(fallback),
    `the fallback of "${sd.name}".past`,
    "V(value), SafeLast(value), Last, Op or Unsafe",
    fallback,
  );
  const kind = fallback.fallback;
  return {
    reads: [{ sd, ago, now: ago === 0 || kind === "Last", fallback }],
    form: { is: "value", sd, ago, fallback },
    get(source) {
      let value = source.find(sd, ago);
      if (value === ABSENT && (kind === "Last" || kind === "SafeLast")) value = source.oldest(sd, ago);
      if (value !== ABSENT) return value;
      if (kind === "Last") return valueAt(source, sd, 0);
      return kind === "Unsafe" ? source.notFound(sd, ago) : source.fallback(fallback.value);
    },
  };
}

export function historyRecipe(sd: AnySd, depth: number): Recipe {
  demandDepth(depth, `the depth of "${sd.name}".history`);
  const what = `the argument of the history of "${sd.name}"`;
  return {
    reads: [{ sd, ago: depth, now: false }],
    get: (source) => (ago: number) => {
      const value = demandWhole(ago, what) > depth ? ABSENT : source.find(sd, ago);
      return value === ABSENT ? undefined : value;
    },
  };
}
