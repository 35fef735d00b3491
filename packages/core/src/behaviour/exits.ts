// What an exit can wait for: a condition, a time, or the end of its state's nodes.
import { hasRecipe, type Recipe, recipeOf } from "../dimension/requirement.js";
import { demand, demandMs, describe } from "../errors/arguments.js";
import type { Frame } from "../lang/frame.js";
import { purely } from "../lang/purity.js";
import type { View } from "../lang/view.js";
import type { Cursor } from "../node/chart.js";
import type { Ending } from "../node/step.js";
import type { Test } from "./definition.js";

/** A dimension, a past read or a lang, in a few words. */
export function labelOf(source: object): string {
  const { name, form, reads } = recipeOf(source);
  if (name !== undefined) return name;
  if (form?.is === "value") return form.ago > 0 ? `${form.sd.name}.past(${form.ago})` : form.sd.name;
  return `lang(${[...new Set(reads.map(({ sd, lang }) => lang ?? sd.name))].join(", ")})`;
}

/** Checks a `when` or an `until`, and each value that it gives. */
export function conditionOf(given: unknown, what: string): Pick<Recipe, "reads"> & { holds(source: View): boolean } {
  demand(hasRecipe(given), what, "a boolean dimension, a past read or a lang", given);
  const recipe = recipeOf(given);
  return {
    reads: recipe.reads,
    holds(source) {
      const { frame, name } = source;
      const value = frame.settings.strict ? purely(frame, name, () => recipe.get(source)) : recipe.get(source);
      if (typeof value === "boolean") return value;
      return source.frame.raise(`Invalid_value: ${what} gives ${describe(value)}. Give true or false.`, {
        node: source.name,
      });
    },
  };
}

export const whenTest = (given: unknown, word: string, what: string): Test => ({
  ...conditionOf(given, what),
  label: `${word} ${labelOf(given as object)}`,
});

/** Forgives rounding, by which three ticks of 0.3 ms would fall short of 0.9. */
const SLACK = 1 - 1e-12;

/** Checks a time in milliseconds, constant or not. `ticks` is how many of the model's it takes to reach it. */
export function durationOf(given: unknown, what: string): Pick<Recipe, "reads"> & { ticks(source: View): number } {
  const recipe = hasRecipe(given) ? recipeOf(given) : undefined;
  if (!recipe) demandMs(given, what);
  const refuse = ({ frame, name: node }: View, ms: unknown): never =>
    frame.raise(
      typeof ms === "number" && ms > 0
        ? `Invalid_argument: ${what} is ${ms} ms, but no time passes. Give the model a periodMs.`
        : `Invalid_value: ${what} gives ${describe(ms)}. Give milliseconds, 0 or more.`,
      { node },
    );
  return {
    reads: recipe?.reads ?? [],
    ticks(source) {
      const ms = recipe ? recipe.get(source) : given;
      const dtMs = source.stride * source.frame.settings.periodMs;
      if (typeof ms === "number" && ms > 0 && dtMs > 0) return Math.ceil((ms / dtMs) * SLACK) * source.stride;
      return ms === 0 ? 0 : refuse(source, ms);
    },
  };
}

export function afterTest(given: unknown, word: string, what: string): Test {
  const { reads, ticks } = durationOf(given, what);
  return {
    label: `${word} ${hasRecipe(given) ? labelOf(given) : given} ms`,
    reads,
    holds: (source, { elapsed }) => elapsed >= ticks(source),
  };
}

const succeeded = (last: Cursor | undefined): boolean => last !== undefined && !last.failed;

export const doneTest = (ends: "all" | "any" = "all"): Test => ({
  label: ends === "any" ? "any done" : "done",
  reads: [],
  awaits: "done",
  awaitsAll: ends === "all",
  holds: ({ frame }, { placed }) =>
    placed.succeeding[ends === "any" ? "some" : "every"]((ending) => succeeded(ending.now(frame))),
});

/** The first of some behaviours that has failed by this tick, with its last cursor. */
export function failureIn(frame: Frame, endings: readonly Ending[]): Cursor["cause"] {
  for (const ending of endings) {
    const last = ending.now(frame);
    if (last?.failed) return { ...last, chart: ending.chart };
  }
  return undefined;
}

export const failedTest: Test = {
  label: "failed",
  reads: [],
  awaits: "failed",
  holds: ({ frame }, { placed }) => failureIn(frame, placed.failing) !== undefined,
};

/** Holds when a state's nodes have come to the end that `end` waits for, and `condition` holds too. */
export const both = (end: Test, condition: Test): Test => ({
  label: `${end.label} ${condition.label}`,
  reads: condition.reads,
  awaits: end.awaits,
  holds: (source, state) => end.holds(source, state) && condition.holds(source, state),
});
