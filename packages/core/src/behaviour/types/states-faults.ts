// The checks of a state machine. ../states.ts is the run-time twin.
import type { AnySd } from "../../dimension/sd.js";
import type { FaultAt, Located, OneOf, Or, Refuse } from "../../errors/refuse.js";
import type { CanFail, FinishesOf } from "../../node/traits.js";
import type { ByName } from "../../wiring/types/table.js";
import type { HasWide, IsUnion } from "../../wiring/types/visible.js";
import type {
  BusyFinal,
  NeverDone,
  NeverFails,
  OneCondition,
  UnfitState,
  UnhandledFailure,
  UnknownState,
  UnreachableState,
} from "../messages.js";
import type { OuterFault, PartFaults } from "./faults.js";
import type { Field, Has, Places, UnknownKeys } from "./fields.js";
import type { RunOf } from "./ownership.js";
import type { NonConditions } from "./sources.js";
import type {
  ExitList,
  ExitReads,
  ExitsOf,
  MachineExit,
  MachineExits,
  MachineState,
  Own,
  PartAt,
  SharedBy,
  StateExit,
  StateKey,
  States,
} from "./states.js";

type Names<S> = `${StateKey<S>}`;

/** The sentence for each of `To` that names no state. A name that is plain `string` is left to the run time. */
type UnknownTargets<Name extends string, To extends string, Known> = [To] extends [Known]
  ? never
  : true extends HasWide<To>
    ? never
    : UnknownState<Name, Exclude<To, Known>>;

/** Those of the conditions `Key` that an exit has for certain. */
type Certain<Exit, Key extends string> = Key extends unknown
  ? undefined extends Field<Exit, Key>
    ? never
    : Key
  : never;

/** `true` unless an exit has just one condition. A `when` beside `done` or `failed` is a part of that one. */
type Miscounted<Exit> = Exit extends unknown
  ? true extends Has<Exit, "when" | "afterMs" | "done" | "failed">
    ? IsUnion<Or<Certain<Exit, "done" | "failed">, Certain<Exit, "when">> | Certain<Exit, "afterMs">>
    : true
  : never;

/** The faults of the exits at `I`. `Count` is the sentence for one without just one condition. */
type BadExits<Name extends string, L extends MachineExits, I, Known, Count> = I extends keyof L
  ? true extends Miscounted<L[I]>
    ? FaultAt<I, Count>
    : Located<
        I,
        | NonConditions<`an exit of ${Name}`, L[I], "when">
        | Located<"to", UnknownTargets<Name, Field<L[I], "to"> & string, Known>>
      >
  : never;

type BadExitsOf<Name extends string, L extends MachineExits, Known, Count> = L extends unknown
  ? BadExits<Name, L, Places<L>, Known, Count>
  : never;

/** What is wrong with the state `K` in itself. */
type Malformed<Name extends string, S, K extends StateKey<S>, Known, Output extends AnySd> = K extends unknown
  ? Located<
      K,
      Or<
        | FinalButBusy<Name, `${K}`, S[K]>
        | (`${K}` extends Output["~value"]
            ? never
            : string extends K
              ? never
              : UnfitState<Name, `${K}`, Output["name"]>),
        Located<
          "exits",
          BadExitsOf<
            Name,
            ExitList<S[K]>,
            Known,
            OneCondition<`state "${K}" of ${Name}`, "when, afterMs, done, failed">
          >
        >
      >
    >
  : never;

type FinalButBusy<Name extends string, K extends string, State> = State extends { readonly final: true | "failed" } & (
  | { readonly run: object }
  | { readonly exits: readonly [unknown, ...unknown[]] }
)
  ? BusyFinal<Name, K>
  : never;

/** `Edge`, and all the states that a chain of exits leads to from it. */
type Reached<Leads extends ByName, Edge, Found = never> = [Edge] extends [never]
  ? Found
  : Reached<Leads, Exclude<Leads[Edge & string], Found | Edge>, Found | Edge>;

/** The names of the states that nothing leads to from `Roots`. If one of those is wrong, that is the fault to tell. */
type Unreached<S, Roots extends string, Leads extends ByName = LeadsOf<S>> =
  true extends HasWide<Names<S> | Roots | ExitsOf<S[keyof S]>["to"]>
    ? never
    : [Roots | ExitsOf<S[keyof S]>["to"]] extends [Names<S>]
      ? FirstUnreached<Leads, Exclude<Names<S>, Reached<Leads, Roots>>>
      : never;

type LeadsOf<S> = ByName & { [K in StateKey<S> as `${K}`]: Exclude<ExitsOf<S[K]>["to"], `${K}`> };

/** Those of the states `Lost` that need an exit. The rest are unreachable only because these are. */
type FirstUnreached<Leads extends ByName, Lost extends string> = [Lost] extends [never]
  ? never
  : Or<Exclude<Lost, Leads[Lost]>, OneOf<InCycleFirst<Leads, Lost>>>;

/** Those of the states `From` that lead to all the states `Lost`, or else all of them. */
type InCycleFirst<Leads extends ByName, Lost extends string, From extends string = Lost> = Or<
  From extends unknown ? ([Lost] extends [Reached<Leads, From>] ? From : never) : never,
  Lost
>;

/** The states among `K` whose `run` can fail with no exit to take. */
type Unhandled<Name extends string, S, K extends StateKey<S>> = K extends unknown
  ? "yes" extends CanFail<RunOf<S[K]>>
    ? true extends TakesAnyFailure<ExitsOf<S[K]>>
      ? never
      : FaultAt<K, UnhandledFailure<Name, `${K}`>>
    : never
  : never;

type TakesAnyFailure<Exit> = Exit extends { readonly when: object } ? never : Has<Exit, "failed">;

/** The states among `K` that are `Lost`, or that wait for an end that their `run` does not have. */
type DeadEnds<Name extends string, S, K extends StateKey<S>, Lost> = K extends unknown
  ? Located<
      K,
      `${K}` extends Lost ? UnreachableState<Name, `${K}`> : NeverTaken<Name, `${K}`, ExitsOf<S[K]>, RunOf<S[K]>>
    >
  : never;

type NeverTaken<Name extends string, K extends string, Exit, Run> = Or<
  Exit extends { readonly done: true } ? (true extends FinishesOf<Run> ? never : NeverDone<Name, K>) : never,
  Exit extends { readonly failed: true } ? ([CanFail<Run>] extends [never] ? NeverFails<Name, K> : never) : never
>;

/** The names that an exit may have. While a state is misnamed, an exit to the name that it should have is no fault. */
type Targets<S, Output extends AnySd> = Names<S> extends Output["~value"] ? Names<S> : Names<S> | Output["~value"];

/** The parameter type for `states`: `S`, or the reason why it is refused. The machine starts in, or exits to, `Roots`. */
export type CheckedStates<
  Name extends string,
  Output extends AnySd,
  S extends States,
  Roots extends string,
  Shared,
> = Refuse<
  Or<
    UnknownKeys<S[keyof S], MachineState, States> | UnknownKeys<ExitsOf<S[keyof S]>, StateExit, States>,
    Or<
      Or<Malformed<Name, S, StateKey<S>, Targets<S, Output>, Output>, Unhandled<Name, S, StateKey<S>>>,
      Or<
        DeadEnds<Name, S, StateKey<S>, Unreached<S, Roots>>,
        PartFaults<Name, PartAt<S, keyof S>, Own<Name, Output, S>[number], SharedBy<S, Shared>>
      >
    >
  >,
  S
>;

export type CheckedInitial<Name extends string, Output extends AnySd, S, Initial extends string> = Refuse<
  UnknownTargets<Name, Initial, Targets<S, Output>>,
  Initial
>;

type EarlyExits<Name extends string, Output extends AnySd, S, L, I, Shared> = I extends keyof L
  ? Located<I, OuterFault<Name, ExitReads<L[I]>, RunOf<S[keyof S]>, Own<Name, Output, S>[number], SharedBy<S, Shared>>>
  : never;

/** The parameter type for the machine's own `exits`: `L`, or the reason why it is refused. */
export type CheckedExits<Name extends string, Output extends AnySd, S, L extends MachineExits, Shared> = Refuse<
  Or<
    UnknownKeys<L[number], MachineExit, MachineExits>,
    Or<
      BadExitsOf<Name, L, Targets<S, Output>, OneCondition<Name, "when, afterMs">>,
      EarlyExits<Name, Output, S, L, Places<L>, Shared>
    >
  >,
  // An editor that asks what may go inside sees the default for `L`.
  L | (L extends [] ? MachineExits<Names<S>> : never)
>;
