// The types of `sequence` and `firstOf`, and their checks. ../steps.ts is the run-time twin.
import type { Sd } from "../../dimension/sd.js";
import type { DuplicateNode } from "../../errors/messages.js";
import type { Located, Or, Refuse } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { Answer, CanFail, FinishesOf, TestsOf } from "../../node/traits.js";
import type { Lowest } from "../../wiring/types/positions.js";
import type { ByName, Positions } from "../../wiring/types/table.js";
import type { HasWide, IsUnion } from "../../wiring/types/visible.js";
import type { EndlessStep, NoSteps, OnlyFails, UnreachableStep } from "../messages.js";
import type { PartFaults } from "./faults.js";
import type { Field, Gives, Has, Places, UnknownKeys } from "./fields.js";
import type { BehaviourOf, Done, Ends, MentionedBy, Part, RunOf, Statuses, TestedBy } from "./ownership.js";
import type { NonConditions, Source, SourceReads } from "./sources.js";

/** A step of a `sequence` or a `firstOf`. Its ends are tested at the start of each of its ticks but the first. */
export interface SequenceStep<Condition = Source<boolean>> {
  /** The value of `NAME/step` while it runs. */
  readonly name: string;
  /** What runs on each of its ticks. The step succeeds or fails when this does. Without one, it only waits. */
  readonly run?: AnyNode | undefined;
  /** The step succeeds when this holds. */
  readonly until?: Condition | undefined;
  /** The step succeeds once it has run for this many milliseconds. */
  readonly forMs?: number | Source<number> | undefined;
  /** The step fails when this holds, even if it would succeed on that tick. */
  readonly failWhen?: Condition | undefined;
  /** The step fails once it has run for this many milliseconds, unless it succeeds on that tick. */
  readonly timeoutMs?: number | Source<number> | undefined;
}

/** Any value passes for a condition here, so that a wrong one is refused later, with a better message. */
export type Steps = readonly SequenceStep<unknown>[];

type StepName<Step> = Step extends SequenceStep<unknown> ? Step["name"] : never;

type PartAt<L extends Steps, I extends Places<L>> = I extends keyof L
  ? Part<
      I,
      RunOf<L[I]>,
      SourceReads<Field<L[I], "until" | "forMs" | "failWhen" | "timeoutMs">>,
      TestsOf<RunOf<L[I]>>,
      `/${StepName<L[I]>}`
    >
  : never;

type Parts<L extends Steps> = PartAt<L, Places<L>>;

type StepSucceeds<Step> = true extends Has<Step, "until" | "forMs"> | FinishesOf<RunOf<Step>> ? true : false;

type StepFails<Step> = Gives<Step, "failWhen" | "timeoutMs"> | CanFail<RunOf<Step>>;

type LastOf<L extends Steps> = L extends readonly [...unknown[], infer Last] ? Last : L[number];

type AllButLast<L extends Steps> = L extends readonly [...infer Before extends Steps, unknown] ? Before : [];

type Own<Name extends string, L extends Steps, Fails extends Answer> = Statuses<
  Name,
  [Sd<`${Name}/step`, L[number]["name"] | undefined>, Done<Name>],
  Fails
>;

type Stepped<
  Name extends string,
  L extends Steps,
  Shared,
  Succeeds extends boolean,
  Fails extends Answer,
> = BehaviourOf<Name, Parts<L>, Own<Name, L, Fails>, Shared, never, Ends<Succeeds, Fails, TestedBy<Parts<L>>>>;

/** What `sequence` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type SequenceNode<Name extends string, L extends Steps, Repeat extends boolean, Shared extends string> = [
  L,
  Repeat,
  Name | MentionedBy<Parts<L>>,
] extends [Steps, boolean, string]
  ? Stepped<Name, L, Shared, false extends Repeat ? StepSucceeds<LastOf<L>> : false, StepFails<L[number]>>
  : never;

/** What `firstOf` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type FirstOfNode<Name extends string, L extends Steps, Shared extends string> = [
  L,
  Name | MentionedBy<Parts<L>>,
] extends [Steps, string]
  ? Stepped<Name, L, Shared, StepSucceeds<L[number]>, StepFails<LastOf<L>>>
  : never;

/** The steps of `L` that cannot succeed, which a sequence would never get past. */
type NeverSucceeding<Name extends string, L extends Steps, I extends keyof L = Positions<L>> = I extends unknown
  ? StepSucceeds<L[I]> extends true
    ? never
    : Located<I, "yes" extends StepFails<L[I]> ? OnlyFails<Name, StepName<L[I]>> : EndlessStep<Name, StepName<L[I]>>>
  : never;

/** The steps of `L` that cannot fail, which a `firstOf` would never get past. */
type NeverFailing<Name extends string, L extends Steps, I extends keyof L = Positions<L>> = I extends unknown
  ? [StepFails<L[I]>] extends [never]
    ? Located<I, UnreachableStep<Name, StepName<L[I]>>>
    : never
  : never;

type BadConditions<Name extends string, L extends Steps, I = Places<L>> = I extends keyof L
  ? Located<I, NonConditions<`step "${StepName<L[I]>}" of ${Name}`, L[I], "until" | "failWhen">>
  : never;

type Repeated<Name extends string, L extends Steps> =
  true extends HasWide<L[number]["name"]>
    ? never
    : RepeatedAt<Name, L, Positions<L>, ByName & { [I in Positions<L> as StepName<L[I]>]: I }>;

type RepeatedAt<Name extends string, L extends Steps, I extends keyof L, Named extends ByName> = I extends unknown
  ? true extends IsUnion<StepName<L[I]>>
    ? never
    : I extends Lowest<Named[StepName<L[I]>] & string>
      ? never
      : Located<I, DuplicateNode<`${Name}/${StepName<L[I]>}`>>
  : never;

/** `L`, or the reason why it is refused. `DeadEnds` is the faults of the steps that nothing can follow. */
type CheckedSteps<Name extends string, L extends Steps, Shared, DeadEnds, Fails extends Answer> = Refuse<
  L extends readonly []
    ? NoSteps<Name>
    : Or<
        UnknownKeys<L[number], SequenceStep, Steps>,
        Or<
          Repeated<Name, L> | BadConditions<Name, L>,
          Or<DeadEnds, PartFaults<Name, Parts<L>, Own<Name, L, Fails>[number], Shared>>
        >
      >,
  L
>;

/** The parameter type for the `steps` of a sequence. */
export type CheckedSequence<Name extends string, L extends Steps, Shared> = CheckedSteps<
  Name,
  L,
  Shared,
  NeverSucceeding<Name, AllButLast<L>>,
  StepFails<L[number]>
>;

/** The parameter type for the `steps` of a `firstOf`. */
export type CheckedFirstOf<Name extends string, L extends Steps, Shared> = CheckedSteps<
  Name,
  L,
  Shared,
  NeverFailing<Name, AllButLast<L>>,
  StepFails<LastOf<L>>
>;
