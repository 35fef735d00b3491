// The type of a state machine. states-faults.ts has its checks.
import type { AnySd } from "../../dimension/sd.js";
import type { AnyNode } from "../../node/node.js";
import type { TestsOf } from "../../node/traits.js";
import type { Field, Has } from "./fields.js";
import type { Always, BehaviourOf, Ends, MentionedBy, Part, RunOf, Statuses, TestedBy } from "./ownership.js";
import type { Source, SourceReads } from "./sources.js";

/** Any text, though an editor offers `Names`. A wrong one is refused later, with a better message. */
export type Suggested<Names extends string> = Names | (string & Record<never, never>);

/** An exit from whichever state is current. It has one of `when` and `afterMs`. */
export interface MachineExit<Names extends string = string, Condition = Source<boolean>> {
  /** The state that it leads to. */
  readonly to: Suggested<Names>;
  /** Taken when this holds at the start of a tick. */
  readonly when?: Condition | undefined;
  /** Taken once the state has run for this many milliseconds. */
  readonly afterMs?: number | Source<number> | undefined;
  /** Keeps all of the state that it leaves, whose next entry goes on from there. */
  readonly pause?: boolean | undefined;
}

/** An exit from one state. It has one of `when`, `afterMs`, `done` and `failed`. The last two may have a `when` too. */
export interface StateExit<Names extends string = string, Condition = Source<boolean>>
  extends MachineExit<Names, Condition> {
  /** Taken when the state's `run` succeeds. */
  readonly done?: true | undefined;
  /** Taken when the state's `run` fails. A `run` that can fail needs one of these with no `when`. */
  readonly failed?: true | undefined;
}

/** A state of a machine whose states are called `Names`. */
export interface MachineState<Names extends string = string, Condition = Source<boolean>> {
  /** What runs on each of its ticks. */
  readonly run?: AnyNode | undefined;
  /** Tested in order, at the start of each tick but the state's first. The first that holds is taken. */
  readonly exits?: readonly StateExit<Names, Condition>[] | undefined;
  /** Keeps its history and its progress while other states run, instead of starting afresh. */
  readonly resume?: boolean | undefined;
  /** The machine succeeds on entering it, or fails if this is `"failed"`. It has no `run` and no `exits`. */
  readonly final?: boolean | "failed" | undefined;
}

/** Any value passes for a condition here, so that a wrong one is refused later, with a better message. */
export type States<Names extends string = string> = Readonly<Record<string, MachineState<Names, unknown>>>;

export type MachineExits<Names extends string = string> = readonly MachineExit<Names, unknown>[];

export type StateKey<S> = keyof S & (string | number);

export type ExitList<State> = Extract<Field<State, "exits">, readonly StateExit<string, unknown>[]>;

export type ExitsOf<State> = ExitList<State>[number];

export type ExitReads<Exit> = SourceReads<Field<Exit, "when" | "afterMs">>;

export type PartAt<S, K extends keyof S> = K extends unknown
  ? Part<
      K,
      RunOf<S[K]>,
      ExitReads<ExitsOf<S[K]>>,
      true extends Has<ExitsOf<S[K]>, "done" | "failed"> ? TestsOf<RunOf<S[K]>> : never,
      `/${K & (string | number)}`
    >
  : never;

/** The names that the machine shares, of those that its states estimate. */
export type SharedBy<S, Keys> = Keys | Always<Field<S[keyof S], "run">>;

/** Whether any of the states `State` makes its machine fail. */
type MachineFails<State> = State extends { readonly final: "failed" }
  ? "yes"
  : "failed" extends Field<State, "final">
    ? "maybe"
    : never;

/** What the machine estimates itself. */
export type Own<Name extends string, Output extends AnySd, S> = Statuses<Name, [Output], MachineFails<S[keyof S]>>;

/** What `states` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type StatesNode<
  Name extends string,
  Output extends AnySd,
  S extends States,
  Exits extends MachineExits,
  Shared extends string,
> = [S, Exits, Output["name"] | MentionedBy<PartAt<S, keyof S>> | ExitReads<Exits[number]>["~sd"]["name"]] extends [
  States,
  MachineExits,
  string,
]
  ? BehaviourOf<
      Name,
      PartAt<S, keyof S>,
      Own<Name, Output, S>,
      SharedBy<S, Shared>,
      ExitReads<Exits[number]>,
      Ends<
        true extends Field<S[keyof S], "final"> ? true : false,
        MachineFails<S[keyof S]>,
        ExitReads<Exits[number]> | TestedBy<PartAt<S, keyof S>>
      >
    >
  : never;

/**
 * `unknown`, through which the compiler infers the `Names` of the argument's states. While an editor asks what may go
 * in a property, the compiler infers nothing from that property, unless it meets it through an index signature.
 */
export type InferringNames<Names extends string> = [Names] extends [unknown]
  ? unknown
  : { readonly [key: `states${string}`]: Record<Names, unknown> };
