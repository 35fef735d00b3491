// The checks of a state machine. ../states.ts is the run-time twin.
import type { AnySd } from "../../dimension/sd.js";
import type { Accuse, Guilty, Or, Refuse } from "../../errors/refuse.js";
import type { FinishesOf } from "../../node/traits.js";
import type { ByName } from "../../wiring/table.js";
import type { HasWide, IsUnion } from "../../wiring/visible.js";
import type { BusyFinal, NeverDone, OneCondition, UnfitState, UnknownState, UnreachableState } from "../messages.js";
import type { OuterFault, PartFaults } from "./faults.js";
import type { Field, Has, Places, Stray } from "./fields.js";
import type { RunOf } from "./ownership.js";
import type {
  ExitList,
  ExitReads,
  ExitsOf,
  MachineExit,
  MachineExits,
  MachineState,
  PartAt,
  SharedBy,
  StateExit,
  StateKey,
  States,
} from "./states.js";

type Names<S> = `${StateKey<S>}`;

/** The sentence for each of `Targets` that names no state. A name that is plain `string` is left to the run time. */
type Unknown<Name extends string, Targets extends string, Known> = [Targets] extends [Known]
  ? never
  : true extends HasWide<Targets>
    ? never
    : UnknownState<Name, Exclude<Targets, Known>>;

/** The conditions that an exit has for certain, and those that it may have. */
type Certain<Exit, Key extends string> = Key extends unknown
  ? undefined extends Field<Exit, Key>
    ? never
    : Key
  : never;
type Condition = "when" | "afterMs" | "done";

type Miscounted<Exit> = Exit extends unknown
  ? true extends Has<Exit, Condition>
    ? IsUnion<Certain<Exit, Condition>>
    : true
  : never;

/** The guilty ones among the exits at `I`. `Count` is the sentence for one without just one condition. */
type BadExits<Name extends string, L extends MachineExits, I, Known, Count> = I extends keyof L
  ? true extends Miscounted<L[I]>
    ? Guilty<I, Count>
    : Accuse<I, Accuse<"to", Unknown<Name, Field<L[I], "to"> & string, Known>>>
  : never;

type BadExitsOf<Name extends string, L extends MachineExits, Known, Count> = L extends unknown
  ? BadExits<Name, L, Places<L>, Known, Count>
  : never;

/** What is wrong with the state `K` in itself. */
type Malformed<Name extends string, S, K extends StateKey<S>, Known, Output extends AnySd> = K extends unknown
  ? Accuse<
      K,
      Or<
        | Busy<Name, `${K}`, S[K]>
        | (`${K}` extends Output["~value"]
            ? never
            : string extends K
              ? never
              : UnfitState<Name, `${K}`, Output["name"]>),
        Accuse<
          "exits",
          BadExitsOf<Name, ExitList<S[K]>, Known, OneCondition<`state "${K}" of ${Name}`, "when, afterMs, done">>
        >
      >
    >
  : never;

type Busy<Name extends string, K extends string, State> = State extends { readonly final: true } & (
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
type Unreached<S, Roots extends string> =
  true extends HasWide<Names<S> | Roots | ExitsOf<S[keyof S]>["to"]>
    ? never
    : [Roots | ExitsOf<S[keyof S]>["to"]] extends [Names<S>]
      ? Exclude<Names<S>, Reached<ByName & { [K in StateKey<S> as `${K}`]: ExitsOf<S[K]>["to"] }, Roots>>
      : never;

type Stuck<Name extends string, S, K extends StateKey<S>, Lost> = K extends unknown
  ? `${K}` extends Lost
    ? Guilty<K, UnreachableState<Name, `${K}`>>
    : true extends FinishesOf<RunOf<S[K]>>
      ? never
      : true extends Awaits<ExitsOf<S[K]>>
        ? Guilty<K, NeverDone<Name, `${K}`>>
        : never
  : never;

type Awaits<Exit> = Exit extends { readonly done: true } ? true : never;

/** The parameter type for `states`: `S`, or the reason why it is refused. The machine starts in, or exits to, `Roots`. */
export type CheckedStates<
  Name extends string,
  Output extends AnySd,
  S extends States,
  Roots extends string,
  Shared,
> = Refuse<
  Or<
    Stray<S[keyof S], MachineState, States> | Stray<ExitsOf<S[keyof S]>, StateExit, States>,
    Or<
      Malformed<Name, S, StateKey<S>, Names<S>, Output>,
      Or<
        Stuck<Name, S, StateKey<S>, Unreached<S, Roots>>,
        PartFaults<Name, PartAt<S, keyof S>, Output, SharedBy<S, Shared>>
      >
    >
  >,
  S
>;

export type CheckedInitial<Name extends string, S, Initial extends string> = Refuse<
  Unknown<Name, Initial, Names<S>>,
  Initial
>;

type EarlyExits<Name extends string, Output extends AnySd, S, L, I, Shared> = I extends keyof L
  ? Accuse<I, OuterFault<Name, ExitReads<L[I]>, RunOf<S[keyof S]>, Output, SharedBy<S, Shared>>>
  : never;

/** The parameter type for the machine's own `exits`: `L`, or the reason why it is refused. */
export type CheckedExits<Name extends string, Output extends AnySd, S, L extends MachineExits, Shared> = Refuse<
  Or<
    Stray<L[number], MachineExit, MachineExits>,
    Or<
      BadExitsOf<Name, L, Names<S>, OneCondition<Name, "when, afterMs">>,
      EarlyExits<Name, Output, S, L, Places<L>, Shared>
    >
  >,
  // An editor that asks what may go inside sees the default for `L`.
  L | (L extends [] ? MachineExits<Names<S>> : never)
>;
