// Runs steps without generated code. Like that code, it takes the plainly good cases straight from and to the
// store, and leaves the rest to node/interpret.ts.
import { recipeOf } from "../dimension/requirement.js";
import { declarationOf } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import type { View } from "../lang/view.js";
import type { Part } from "../node/branches.js";
import { alwaysCounted, settle } from "../node/interpret.js";
import type { Step } from "../node/step.js";
import { strictly } from "../node/strict.js";
import type { Plan } from "./plan.js";
import type { RingFrame } from "./ring-frame.js";

function resolve({ columns }: Plan, step: Step) {
  const { scope, results } = step;
  const reads = step.requires.map((entry) => {
    const recipe = recipeOf(entry);
    const form = recipe.form?.is === "value" ? recipe.form : undefined;
    const sd = form && scope.rename(form.sd);
    const ago = (form?.ago ?? 0) * scope.stride;
    return {
      key: entry.key,
      recipe,
      ago,
      column: sd && !(ago && scope.ownerOf?.(sd)) ? columns.get(sd.name) : undefined,
    };
  });
  const [only, second] = results;
  const column =
    only && !second && !alwaysCounted(step) && !declarationOf(only.sd).copy ? columns.get(only.sd.name) : undefined;
  return { step, logic: step.logic, reads, key: only?.key ?? "", column: column?.checks.range ? undefined : column };
}

/** One function that runs the steps `from` up to `to`. `timed` ends each with a lap, and `counted` looks for extra keys. */
export function interpreter(plan: Plan, from: number, to: number, timed: boolean, counted: boolean): Part<RingFrame> {
  const all = plan.steps.slice(from, to).map((step) => resolve(plan, step));
  return (engine) => {
    const { store, tick, views } = engine;
    let at = from;
    for (const { step, logic, reads, key, column } of all) {
      const view = views[at] as View;
      engine.at = at++;
      if (plan.settings.strict) strictly(step, view, engine);
      else {
        const args: Record<string, unknown> = {};
        for (const read of reads) {
          const value = read.column && read.ago <= tick ? store.get(read.column, tick - read.ago) : ABSENT;
          args[read.key] = value === ABSENT ? read.recipe.get(view) : value;
        }
        const result = logic(args) as Record<string, unknown> | undefined;
        const value = column && !counted && typeof result === "object" ? result?.[key] : undefined;
        if (typeof value === column?.checks.primitive) store.set(column, tick, value);
        else settle(step, result, engine, counted);
      }
      if (timed) engine.lap();
    }
  };
}
