import { type AnyRequirement, isRequirement } from "../dimension/requirement.js";
import { demandList } from "../errors/arguments.js";
import { type DuplicateKey, duplicateKey } from "../errors/messages.js";
import type { Refuse } from "../errors/refuse.js";
import { SdError } from "../errors/sd-error.js";

/** A list of requirements. The `[]` makes the compiler infer a tuple. */
export type Requires = readonly AnyRequirement[] | [];

/** A function of the requirements `R`. Its argument's type has no name, so that editors show its properties. */
export type LogicOf<R extends Requires, Out> = (args: { [Entry in R[number] as Entry["key"]]: Entry["~value"] }) => Out;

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

/** `never` if the keys of a short list plainly differ. It spares most nodes the walk of `SharedKey`. */
type MayShare<R extends Requires> = R["length"] extends 0 | 1
  ? never
  : R["length"] extends 2
    ? KeyAt<R, 0> & KeyAt<R, 1>
    : R["length"] extends 3
      ? (KeyAt<R, 0> & KeyAt<R, 1>) | (KeyAt<R, 2> & KeyAt<R, 0 | 1>)
      : string;

type KeyAt<R extends readonly AnyRequirement[], I extends number> = R[I]["key"];

/** The parameter type for `requires`: `R`, or the reason why it is refused. */
export type CheckedRequires<Name extends string, R extends Requires> =
  MayShare<R> extends never ? R : Refuse<KeyProblem<Name, R>, R>;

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
