// The sentences that the compiler and the run time share. Each function is annotated with its type,
// so the two wordings cannot drift apart. Generated checkers embed this file: it imports nothing.

export type Premature<
  N extends string,
  S extends string,
  W extends string,
  Listed extends string = W,
> = `Premature_sd_req: ${N} requires "${S}" before ${W} estimates it. Move ${Listed} up.`;
export const premature = <N extends string, S extends string, W extends string>(
  node: N,
  sd: S,
  writer: W,
): Premature<N, S, W> => `Premature_sd_req: ${node} requires "${sd}" before ${writer} estimates it. Move ${writer} up.`;

export type Cycle<
  N extends string,
  S extends string,
  M extends string,
> = `Premature_sd_req: ${N} requires "${S}" in a cycle that no order can mend (${M}). Read a past value instead, as in .past(1, V(default)).`;
export const cycle = <N extends string, S extends string, M extends string>(
  node: N,
  sd: S,
  members: M,
): Cycle<N, S, M> =>
  `Premature_sd_req: ${node} requires "${sd}" in a cycle that no order can mend (${members}). Read a past value instead, as in .past(1, V(default)).`;

export type BorderCycle<
  N extends string,
  S extends string,
  W extends string,
  M extends string,
  B extends string,
> = `Premature_sd_req: ${N} requires "${S}" before ${W} estimates it, in a cycle (${M}) that exists only because a subsystem runs as one. Split ${B}, or move the rest of the cycle into it.`;

export type NeverWritten<
  N extends string,
  S extends string,
> = `Never_written_req: ${N} requires "${S}", which no node estimates. Add a node that estimates it.`;
export const neverWritten = <N extends string, S extends string>(node: N, sd: S): NeverWritten<N, S> =>
  `Never_written_req: ${node} requires "${sd}", which no node estimates. Add a node that estimates it.`;

export type Conditional<
  N extends string,
  S extends string,
  W extends string,
> = `Conditional_sd_req: ${N} requires "${S}", which ${W} estimates on some ticks only. Give it a value for the rest in otherwise.`;
export const conditional = <N extends string, S extends string, W extends string>(
  node: N,
  sd: S,
  writer: W,
): Conditional<N, S, W> =>
  `Conditional_sd_req: ${node} requires "${sd}", which ${writer} estimates on some ticks only. Give it a value for the rest in otherwise.`;

export type Overwriting<
  N extends string,
  S extends string,
  W extends string,
> = `Overwriting_sd_estimate: ${N} estimates "${S}", which ${W} already estimates. Keep one, or use two dimensions.`;
export const overwriting = <N extends string, S extends string, W extends string>(
  node: N,
  sd: S,
  writer: W,
): Overwriting<N, S, W> =>
  `Overwriting_sd_estimate: ${node} estimates "${sd}", which ${writer} already estimates. Keep one, or use two dimensions.`;

export type Conflicting<
  N extends string,
  S extends string,
  W extends string,
> = `Conflicting_sd_type: ${N} requires "${S}" as another type than ${W} estimates. Share one dimension, or rename one.`;
export const conflicting = <N extends string, S extends string, W extends string>(
  node: N,
  sd: S,
  writer: W,
): Conflicting<N, S, W> =>
  `Conflicting_sd_type: ${node} requires "${sd}" as another type than ${writer} estimates. Share one dimension, or rename one.`;

export type DuplicateNode<N extends string> = `Duplicate_node: two nodes are named ${N}. Rename or remove one.`;
export const duplicateNode = <N extends string>(node: N): DuplicateNode<N> =>
  `Duplicate_node: two nodes are named ${node}. Rename or remove one.`;

export type DuplicateKey<
  N extends string,
  K extends string,
> = `Duplicate_key: ${N} has two entries with the key "${K}". Rename one with .as("key").`;
export const duplicateKey = <N extends string, K extends string>(node: N, key: K): DuplicateKey<N, K> =>
  `Duplicate_key: ${node} has two entries with the key "${key}". Rename one with .as("key").`;

export type MissingSd<
  N extends string,
  S extends string,
> = `Missing_sd: ${N} estimates "${S}" but does not return it. Return it, or remove it from estimates.`;
export const missingSd = <N extends string, S extends string>(node: N, sd: S): MissingSd<N, S> =>
  `Missing_sd: ${node} estimates "${sd}" but does not return it. Return it, or remove it from estimates.`;

export type ExtraSd<
  N extends string,
  S extends string,
> = `Extra_sd: ${N} returns "${S}" but does not estimate it. Add it to estimates, or do not return it.`;
export const extraSd = <N extends string, S extends string>(node: N, sd: S): ExtraSd<N, S> =>
  `Extra_sd: ${node} returns "${sd}" but does not estimate it. Add it to estimates, or do not return it.`;

export type AsyncLogic<N extends string> =
  `Async_logic: ${N} returns a promise, but a tick is synchronous. Await outside the model, and bring the result in with an input.`;
export const asyncLogic = <N extends string>(node: N): AsyncLogic<N> =>
  `Async_logic: ${node} returns a promise, but a tick is synchronous. Await outside the model, and bring the result in with an input.`;

// Only the compiler says these three.
export type UncheckedList =
  "Unchecked_nodes: the types cannot see this list's order. Write the list in place or add `as const`, or use dynamicModel.";
export type UncheckedNode =
  "Unchecked_nodes: the types cannot see which node this is, or its dimensions. Keep every name a single literal type, or use dynamicModel.";
export type UncheckedGeneric =
  "Unchecked_nodes: the types cannot check names that are type parameters. Use fixed names and copy with instance, or use dynamicModel.";
