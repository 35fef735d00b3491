import { demandNode } from "../compose/outline.js";
import { hasRecipe, recipeOf } from "../dimension/requirement.js";
import { sd } from "../dimension/sd.js";
import { demandName, demandOptions, demandWhole, describe } from "../errors/arguments.js";
import { SdError } from "../errors/sd-error.js";
import type { AnyNode } from "../node/node.js";
import type { Counter, Test } from "./definition.js";
import { both, failedTest } from "./exits.js";
import { nothingToRetry } from "./messages.js";
import { canFail, checkStep, type Fields, stateOf, stepped } from "./steps.js";
import type { Otherwise } from "./types/otherwise.js";
import type { CheckedAttempt, CheckedAttempts, RetryNode } from "./types/retry.js";
import type { Source } from "./types/sources.js";

const ATTEMPT = "attempt";

const counter: Counter = {
  first: () => ({ attempt: 1 }),
  next: ({ attempt = 1 }, again) => ({ attempt: again ? attempt + 1 : attempt }),
};

/** Checks `attempts`, constant or not. The test holds until the last attempt has begun. */
function attemptsLeft(given: unknown, what: string): Test {
  const recipe = hasRecipe(given) ? recipeOf(given) : undefined;
  if (!recipe) demandWhole(given, what, 1);
  return {
    label: "with attempts left",
    reads: recipe?.reads ?? [],
    holds(source, { cursor }) {
      const attempts = (recipe ? recipe.get(source) : given) as number;
      if (Number.isSafeInteger(attempts) && attempts >= 1) return (cursor.attempt as number) < attempts;
      return source.frame.raise(`Invalid_value: ${what} gives ${describe(attempts)}. Give a whole number, 1 or more.`, {
        node: source.name,
      });
    },
  };
}

/**
 * Enters `run` afresh each time it fails, up to `attempts` times in all. It estimates `NAME/attempt`, which counts
 * from 1, `NAME/done` and `NAME/failed`. A `run` that cannot fail is refused.
 */
export function retry<
  const Name extends string,
  Run extends AnyNode,
  Attempts extends number | Source<number>,
  Shared extends string = never,
>(spec: {
  readonly name: Name;
  readonly run: CheckedAttempt<Name, Run, Shared>;
  /** How many times in all: a whole number, or a parameter or another source of one. */
  readonly attempts: CheckedAttempts<Name, Run, Attempts, Shared>;
  /** By dimension name: the value on ticks when `run` does not estimate it, or `Hold(first)` to keep the last. */
  readonly otherwise?: Otherwise<Name, Run, Shared> | undefined;
}): RetryNode<Name, Run, Attempts, Shared>;
export function retry(spec: Fields): AnyNode {
  demandOptions(spec, "the argument of retry", "name, run, attempts, otherwise");
  const name = demandName(spec.name, "the name given to retry");
  const run = demandNode(spec.run, `the run of ${name}`);
  const step = checkStep(ATTEMPT, name, { run });
  const again = { ...both(failedTest, attemptsLeft(spec.attempts, `${name}'s attempts`)), to: ATTEMPT };
  if (!canFail(step)) throw new SdError(nothingToRetry(name, run.name), { node: name });
  const once = stateOf(step);
  return stepped(
    { kind: "retry", name, states: [{ ...once, exits: [again, ...once.exits] }], otherwise: spec.otherwise, counter },
    { sd: sd(`${name}/attempt`, Number), of: ({ attempt }) => attempt },
  );
}
