// Which of a model's inputs read a bridge.
import { type AnyRequirement, type Recipe, recipeOf } from "../dimension/requirement.js";
import type { Plan } from "../machine/plan.js";
import type { Branch, Step } from "../node/step.js";

const mentions = (requires: readonly AnyRequirement[], bridge: Recipe): boolean =>
  requires
    .map(recipeOf)
    .some((recipe) => recipe === bridge || (recipe.form?.is === "lang" && mentions(recipe.form.requires, bridge)));

const chainOf = (branch: Branch | undefined): Branch[] => (branch ? [branch, ...chainOf(branch.parent)] : []);

/** Whether two steps are in different cases, states or steps of one node. */
const areExclusive = (a: Step, b: Step): boolean =>
  chainOf(a.scope.branch).some((one) =>
    chainOf(b.scope.branch).some((other) => one.gate === other.gate && one.index !== other.index),
  );

/** For each step that reads `bridge`, those whose reading counts as its own: itself, and any that it never runs together with. */
export function readersOf({ steps }: Plan, bridge: Recipe): Map<Step, Step[]> {
  const readers = steps.filter(({ requires }) => mentions(requires, bridge));
  return new Map(readers.map((step) => [step, readers.filter((other) => other === step || areExclusive(step, other))]));
}
