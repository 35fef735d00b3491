import { type AnyRequirement, isRequirement } from "../dimension/requirement.js";
import { demandList } from "../errors/arguments.js";
import { type DuplicateKey, duplicateKey } from "../errors/messages.js";
import { SdError } from "../errors/sd-error.js";

/** A list of requirements. The `[]` makes the compiler infer a tuple. */
export type Requires = readonly AnyRequirement[] | [];

/** One property for each entry: `logic`'s argument, or its result. The indexing makes editors show the properties, not this name. */
export type Values<Entry extends AnyRequirement> = { shown: { [E in Entry as E["key"]]: E["~value"] } }["shown"];

/** The first key that two entries share, or `never`. A key widened to `string` is left to the run time. */
export type SharedKey<Entries, Seen = never> = Entries extends readonly [
  infer First extends AnyRequirement,
  ...infer Rest,
]
  ? string extends First["key"]
    ? SharedKey<Rest, Seen>
    : First["key"] extends Seen
      ? First["key"]
      : SharedKey<Rest, Seen | First["key"]>
  : never;

export type KeyProblem<Name extends string, Entries> = DuplicateKey<Name, SharedKey<Entries>>;

/** The first text that occurs twice. */
export function repeated(texts: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return texts.find((text) => seen.has(text) || !seen.add(text));
}

export function demandDistinctKeys(entries: readonly AnyRequirement[], owner: string): void {
  const key = repeated(entries.map((entry) => entry.key));
  if (key !== undefined) throw new SdError(duplicateKey(owner, key), { node: owner, sd: key });
}

export function demandRequires(value: unknown, owner: string): readonly AnyRequirement[] {
  const requires = demandList(
    value,
    `${owner}'s requires`,
    'a dimension, a requirement or someLang.as("key")',
    isRequirement,
  );
  demandDistinctKeys(requires, owner);
  return requires;
}
