import type { Past } from "../dimension/past.js";
import { type AnyRequirement, type Recipe, type Requirement, recipeOf, requirement } from "../dimension/requirement.js";
import { type AnySd, isSd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { demandDepth, demandList } from "../errors/arguments.js";
import { type Binding, type Rs, stateOf } from "../state/rs.js";
import type { Rsh } from "../state/rsh.js";
import type { Random } from "./random.js";
import type { View } from "./view.js";

/** Logical time. It follows from the tick's number and `periodMs`, never from the wall clock. */
export interface Clock {
  /** This tick's number, from 0. */
  readonly tick: number;
  /** The time of this tick: 0 on the first. */
  readonly timeMs: number;
  /** The time between ticks. */
  readonly dtMs: number;
}

/** A seeded generator. Each node has its own stream, found by its name. */
export const random: Requirement<"random", Random> = /* @__PURE__ */ requirement("random", {
  reads: [],
  get: ({ frame, name }: View) => frame.random(name),
});

/** Logical time: `tick`, `timeMs` and `dtMs`. */
export const clock: Requirement<"clock", Clock> = /* @__PURE__ */ requirement("clock", {
  reads: [],
  get: ({ frame: { tick, settings }, stride }: View): Clock => ({
    tick: Math.floor(tick / stride),
    timeMs: tick * settings.periodMs,
    dtMs: stride * settings.periodMs,
  }),
});

/** The whole history that the model keeps. It declares no dimension, so nothing about it is checked. */
export const fullRsh = (): Requirement<"rsh", Rsh> =>
  requirement("rsh", { reads: [], whole: true, get: ({ frame }: View) => frame.rsh() });

/** Whether `fullRsh` is among `requires`, or within a lang there. */
export const readsWholeHistory = (requires: readonly AnyRequirement[]): boolean =>
  requires.map(recipeOf).some(({ whole, form }) => whole || (form?.is === "lang" && readsWholeHistory(form.requires)));

function stateRecipe(given: unknown, ago: number, what: string): Recipe {
  const sds = demandList(given, `the argument of ${what}`, "a dimension", isSd);
  return {
    reads: sds.map((sd) => ({ sd, ago, now: ago === 0 })),
    get(source) {
      const bindings = sds.map((sd): Binding => [sd, ago === 0 ? recipeOf(sd).get(source) : source.find(sd, ago)]);
      return stateOf(bindings.filter(([, value]) => value !== ABSENT));
    },
  };
}

/** This tick's values of `sds`, as an `Rs`. */
export const state = <Sds extends readonly AnySd[]>(sds: Sds): Requirement<"state", Rs, Sds[number]> =>
  requirement("state", stateRecipe(sds, 0, "state"));

type EachPast<S extends AnySd, Ago extends number> = S extends unknown ? Past<S, Ago, "Op"> : never;

/** The values of `sds` from `ago` ticks back, as an `Rs`. It is empty if the history is shorter. */
export const statePast = <Sds extends readonly AnySd[], Ago extends number>(
  sds: Sds,
  ago: Ago,
): Requirement<"state", Rs, EachPast<Sds[number], Ago>> =>
  requirement("state", stateRecipe(sds, demandDepth(ago, "the depth of statePast"), "statePast"));
