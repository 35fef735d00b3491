// The three things that an exit can wait for.
import { hasRecipe, type Recipe, recipeOf } from "../dimension/requirement.js";
import { demand, demandMs, describe } from "../errors/arguments.js";
import { purely } from "../lang/purity.js";
import type { View } from "../lang/view.js";
import type { Exit } from "./outline.js";

/** An exit, less where it leads. */
export type Test = Omit<Exit, "to">;

/** A dimension, a past read or a lang, in a few words. */
export function labelOf(source: object): string {
  const { form, reads } = recipeOf(source);
  if (form?.is === "value") return form.ago > 0 ? `${form.sd.name}.past(${form.ago})` : form.sd.name;
  return `lang(${[...new Set(reads.map(({ sd }) => sd.name))].join(", ")})`;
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

export function afterTest(given: unknown, what: string): Test {
  const { reads, ticks } = durationOf(given, what);
  return {
    label: `after ${hasRecipe(given) ? labelOf(given) : given} ms`,
    reads,
    holds: (source, { elapsed }) => elapsed >= ticks(source),
  };
}

export const doneTest = (ends: "all" | "any" = "all"): Test => ({
  label: ends === "any" ? "any done" : "done",
  reads: [],
  waits: true,
  holds: ({ frame }, { endings }) => endings[ends === "any" ? "some" : "every"]((ending) => ending.now(frame)),
});
