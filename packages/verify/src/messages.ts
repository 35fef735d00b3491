// The sentences that the compiler and the run time share. Each function is annotated with its type, so the two cannot drift apart.

export type NotBoolean<S extends string> =
  `Invalid_argument: "${S}" is not a boolean, so it is no condition. Compare a number with above or below.`;
export const notBoolean = <S extends string>(sd: S): NotBoolean<S> =>
  `Invalid_argument: "${sd}" is not a boolean, so it is no condition. Compare a number with above or below.`;

export type NotNumber<S extends string> =
  `Invalid_argument: "${S}" is not a number, so it cannot be compared. A boolean is a condition by itself.`;
export const notNumber = <S extends string>(sd: S): NotNumber<S> =>
  `Invalid_argument: "${sd}" is not a number, so it cannot be compared. A boolean is a condition by itself.`;

export type NoRange<
  N extends string,
  S extends string,
> = `Invalid_argument: ${N} has a range, but "${S}" does not take any number. Give options.`;
export const noRange = <N extends string, S extends string>(node: N, sd: S): NoRange<N, S> =>
  `Invalid_argument: ${node} has a range, but "${sd}" does not take any number. Give options.`;

// Only the compiler says these two. The run time also shows the value that it was given.
export type NoCondition = "Invalid_argument: this must be a condition, or a boolean dimension, past read or lang.";
export type NoOperand = "Invalid_argument: this must be a number, or a numeric dimension, past read or lang.";
