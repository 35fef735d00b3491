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

// The run time has its own words for these three.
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
