// As in errors/messages.ts, each sentence is a type and a function annotated with it.

export type UnknownState<
  N extends string,
  S extends string,
> = `Unknown_state: ${N} has no state "${S}". Correct the name, or add the state.`;
export const unknownState = <N extends string, S extends string>(node: N, state: S): UnknownState<N, S> =>
  `Unknown_state: ${node} has no state "${state}". Correct the name, or add the state.`;

export type UnreachableState<
  N extends string,
  S extends string,
> = `Unreachable_state: no chain of exits leads to "${S}" of ${N}. Add an exit to it, or remove it.`;
export const unreachableState = <N extends string, S extends string>(node: N, state: S): UnreachableState<N, S> =>
  `Unreachable_state: no chain of exits leads to "${state}" of ${node}. Add an exit to it, or remove it.`;

export type EndlessStep<
  N extends string,
  S extends string,
> = `Endless_step: step "${S}" of ${N} cannot end, but steps come after it. Give it until or forMs.`;
export const endlessStep = <N extends string, S extends string>(node: N, step: S): EndlessStep<N, S> =>
  `Endless_step: step "${step}" of ${node} cannot end, but steps come after it. Give it until or forMs.`;

export type NeverDone<
  N extends string,
  S extends string,
> = `Endless_step: "${S}" of ${N} waits for done, but runs nothing that can finish. Use when or afterMs.`;
export const neverDone = <N extends string, S extends string>(node: N, state: S): NeverDone<N, S> =>
  `Endless_step: "${state}" of ${node} waits for done, but runs nothing that can finish. Use when or afterMs.`;

export type OnlyFails<
  N extends string,
  S extends string,
> = `Endless_step: step "${S}" of ${N} can only fail, but steps come after it. Give it until or forMs.`;
export const onlyFails = <N extends string, S extends string>(node: N, step: S): OnlyFails<N, S> =>
  `Endless_step: step "${step}" of ${node} can only fail, but steps come after it. Give it until or forMs.`;

export type EndlessItem<
  N extends string,
  S extends string,
> = `Endless_step: ${N} runs ${S}, which cannot succeed, so it would never reach a second item. Put it in a step with until or forMs.`;
export const endlessItem = <N extends string, S extends string>(node: N, run: S): EndlessItem<N, S> =>
  `Endless_step: ${node} runs ${run}, which cannot succeed, so it would never reach a second item. Put it in a step with until or forMs.`;

export type UnreachableStep<
  N extends string,
  S extends string,
> = `Unreachable_state: step "${S}" of ${N} cannot fail, so the steps after it are never tried. Give it failWhen or timeoutMs.`;
export const unreachableStep = <N extends string, S extends string>(node: N, step: S): UnreachableStep<N, S> =>
  `Unreachable_state: step "${step}" of ${node} cannot fail, so the steps after it are never tried. Give it failWhen or timeoutMs.`;

export type UnhandledFailure<
  N extends string,
  S extends string,
> = `Unhandled_failure: "${S}" of ${N} runs something that can fail. Give it an exit { failed: true, to: ... } with no when.`;
export const unhandledFailure = <N extends string, S extends string>(node: N, state: S): UnhandledFailure<N, S> =>
  `Unhandled_failure: "${state}" of ${node} runs something that can fail. Give it an exit { failed: true, to: ... } with no when.`;

export type NeverFails<
  N extends string,
  S extends string,
> = `Invalid_argument: "${S}" of ${N} has a failed exit, but runs nothing that can fail. Remove the exit, or give a step failWhen or timeoutMs.`;
export const neverFails = <N extends string, S extends string>(node: N, state: S): NeverFails<N, S> =>
  `Invalid_argument: "${state}" of ${node} has a failed exit, but runs nothing that can fail. Remove the exit, or give a step failWhen or timeoutMs.`;

export type NothingToRetry<
  N extends string,
  S extends string,
> = `Invalid_argument: ${N} retries ${S}, which cannot fail. Give one of its steps failWhen or timeoutMs.`;
export const nothingToRetry = <N extends string, S extends string>(node: N, run: S): NothingToRetry<N, S> =>
  `Invalid_argument: ${node} retries ${run}, which cannot fail. Give one of its steps failWhen or timeoutMs.`;

export type TestedEarly<
  N extends string,
  S extends string,
> = `Premature_sd_req: ${N} tests "${S}" at the start of a tick, before it is estimated. Read a past value instead, as in .past(1, V(default)).`;
export const testedEarly = <N extends string, S extends string>(node: N, sd: S): TestedEarly<N, S> =>
  `Premature_sd_req: ${node} tests "${sd}" at the start of a tick, before it is estimated. Read a past value instead, as in .past(1, V(default)).`;

export type NotInside<
  N extends string,
  S extends string,
> = `Invalid_argument: the otherwise of ${N} names "${S}", which no node in it estimates. Check the name.`;
export const notInside = <N extends string, S extends string>(node: N, sd: S): NotInside<N, S> =>
  `Invalid_argument: the otherwise of ${node} names "${sd}", which no node in it estimates. Check the name.`;

export type BusyFinal<
  N extends string,
  S extends string,
> = `Invalid_argument: state "${S}" of ${N} is final, so it runs nothing. Remove its run and exits.`;
export const busyFinal = <N extends string, S extends string>(node: N, state: S): BusyFinal<N, S> =>
  `Invalid_argument: state "${state}" of ${node} is final, so it runs nothing. Remove its run and exits.`;

// The run time has its own words for these.
export type NoSteps<N extends string> = `Invalid_argument: ${N}'s steps must be an array of one step or more.`;
export type OneCondition<
  Owner extends string,
  Keys extends string,
> = `Invalid_argument: an exit of ${Owner} must have just one condition, out of ${Keys}.`;
export type UnfitState<
  N extends string,
  S extends string,
  O extends string,
> = `Invalid_value: ${N} has a state "${S}", which is no value of its output "${O}". Add it to that type.`;
export type NotCondition<
  Owner extends string,
  Key extends string,
> = `Invalid_argument: the ${Key} of ${Owner} is no condition. Give it a boolean dimension, past read or lang.`;
export type NotList<N extends string> = `Invalid_argument: ${N} needs a list, and "of" gives none. Give it an array.`;
export type WrongItem<
  N extends string,
  S extends string,
> = `Conflicting_sd_type: the items of ${N} are not of the type of "${S}". Give it the type of the list's elements.`;
