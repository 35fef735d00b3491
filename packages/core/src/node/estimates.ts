import { type AnyRequirement, isRequirement, recipeOf } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { demandList } from "../errors/arguments.js";
import { type Overwriting, overwriting } from "../errors/messages.js";
import type { Or, Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";
import { demandDistinctKeys, type KeyProblem, repeated, type SharedKey } from "../lang/requires.js";
import type { Step } from "./step.js";

/** An entry of `estimates`: a dimension, or `dimension.as("key")`. */
export interface AnyEstimate extends AnyRequirement {
  readonly "~reads": AnySd;
}

/** The `[]` makes the compiler infer a tuple. */
export type Estimates = readonly AnyEstimate[] | [];

/** The dimensions that the entries stand for. */
export type Dimensions<E extends Estimates> = { -readonly [I in keyof E]: E[I]["~reads"] };

/** The parameter type for `estimates`: `E`, or the reason why it is refused. */
export type CheckedEstimates<Name extends string, E extends Estimates> = E["length"] extends 0 | 1
  ? E
  : Refuse<Or<Overwriting<Name, SharedKey<Dimensions<E>>, Name>, KeyProblem<Name, E>>, E>;

function isEstimate(value: unknown): value is AnyRequirement {
  const form = isRequirement(value) ? recipeOf(value).form : undefined;
  return form?.is === "value" && !form.fallback;
}

export function demandEstimates(value: unknown, node: string): Step["results"] {
  const entries = demandList(value, `${node}'s estimates`, "a dimension", isEstimate);
  const results = entries.flatMap((entry) => recipeOf(entry).reads.map(({ sd }) => ({ key: entry.key, sd })));
  const twice = repeated(results.map(({ sd }) => sd.name));
  if (twice !== undefined) throw new SdError(overwriting(node, twice, node), { node, sd: twice });
  demandDistinctKeys(entries, node);
  return results;
}
