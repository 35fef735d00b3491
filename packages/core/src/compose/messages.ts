// As in errors/messages.ts, each sentence is a type and a function annotated with it.

export type MissingCase<
  N extends string,
  C extends string,
> = `Missing_case: ${N} has no case for "${C}". Add it to cases.`;
export const missingCase = <N extends string, C extends string>(node: N, value: C): MissingCase<N, C> =>
  `Missing_case: ${node} has no case for "${value}". Add it to cases.`;

export type UnequalEstimates<
  N extends string,
  C extends string,
  S extends string,
> = `Unequal_estimates: case "${C}" of ${N} does not estimate "${S}", as another case does. Give all cases the same estimates.`;
export const unequalEstimates = <N extends string, C extends string, S extends string>(
  node: N,
  value: C,
  sd: S,
): UnequalEstimates<N, C, S> =>
  `Unequal_estimates: case "${value}" of ${node} does not estimate "${sd}", as another case does. Give all cases the same estimates.`;

export type Unbindable<
  N extends string,
  S extends string,
> = `Invalid_argument: ${N} has no dimension "${S}" to bind. Check the name.`;
export const unbindable = <N extends string, S extends string>(node: N, sd: S): Unbindable<N, S> =>
  `Invalid_argument: ${node} has no dimension "${sd}" to bind. Check the name.`;

export type Misbound<
  N extends string,
  S extends string,
> = `Conflicting_sd_type: "${S}" of ${N} is bound to a dimension of another type. Bind one of the same type.`;
export const misbound = <N extends string, S extends string>(node: N, sd: S): Misbound<N, S> =>
  `Conflicting_sd_type: "${sd}" of ${node} is bound to a dimension of another type. Bind one of the same type.`;
