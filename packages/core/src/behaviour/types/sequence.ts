// The type of a sequence, and its checks. ../sequence.ts is the run-time twin.
import type { Sd } from "../../dimension/sd.js";
import type { DuplicateNode } from "../../errors/messages.js";
import type { Accuse, Or, Refuse } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { FinishesOf, TestsOf } from "../../node/traits.js";
import type { Lowest } from "../../wiring/positions.js";
import type { ByName, Positions } from "../../wiring/table.js";
import type { HasWide, IsUnion } from "../../wiring/visible.js";
import type { EndlessStep, NoSteps } from "../messages.js";
import type { PartFaults } from "./faults.js";
import type { Field, Has, Places, Stray } from "./fields.js";
import type { Named, Owner, Part, RunOf } from "./ownership.js";
import type { Source, SourceReads } from "./sources.js";

/** A step of a sequence. It ends when `until` holds, `forMs` has passed or its `run` finishes. */
export interface SequenceStep {
  /** The value of `NAME/step` while it runs. */
  readonly name: string;
  /** What runs on each of its ticks. Without one, the step only waits. */
  readonly run?: AnyNode | undefined;
  /** Ends the step. It is tested at the start of each tick but the step's first. */
  readonly until?: Source<boolean> | undefined;
  /** Ends the step once it has run for this many milliseconds. */
  readonly forMs?: number | Source<number> | undefined;
}

export type Steps = readonly SequenceStep[];

type PartAt<L extends Steps, I extends Places<L>> = I extends keyof L
  ? Part<I, RunOf<L[I]>, SourceReads<Field<L[I], "until" | "forMs">>, TestsOf<RunOf<L[I]>>>
  : never;

type Reports<Name extends string, L extends Steps> = [
  Sd<`${Name}/step`, L[number]["name"] | undefined>,
  Sd<`${Name}/done`, boolean>,
];

type CanEnd<Step> = true extends Has<Step, "until" | "forMs"> | FinishesOf<RunOf<Step>> ? true : false;

type LastOf<L extends Steps> = L extends readonly [...unknown[], infer Last] ? Last : L[number];

/** What `sequence` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type SequenceNode<Name extends string, L extends Steps, Repeat extends boolean, Shared extends string> = [
  L,
  Repeat,
  Name | Named<PartAt<L, Places<L>>>,
] extends [Steps, boolean, string]
  ? Owner<Name, PartAt<L, Places<L>>, Reports<Name, L>, Shared, never, false extends Repeat ? CanEnd<LastOf<L>> : false>
  : never;

type Endless<Name extends string, L extends Steps> = L extends readonly [...infer Before extends Steps, unknown]
  ? EndlessAt<Name, Before, Positions<Before>>
  : never;

type EndlessAt<Name extends string, L extends Steps, I extends keyof L> = I extends unknown
  ? CanEnd<L[I]> extends true
    ? never
    : Accuse<I, EndlessStep<Name, StepName<L[I]>>>
  : never;

type StepName<Step> = Step extends SequenceStep ? Step["name"] : never;

type Repeated<Name extends string, L extends Steps> =
  true extends HasWide<L[number]["name"]>
    ? never
    : RepeatedAt<Name, L, Positions<L>, ByName & { [I in Positions<L> as StepName<L[I]>]: I }>;

type RepeatedAt<Name extends string, L extends Steps, I extends keyof L, Named extends ByName> = I extends unknown
  ? true extends IsUnion<StepName<L[I]>>
    ? never
    : I extends Lowest<Named[StepName<L[I]>] & string>
      ? never
      : Accuse<I, DuplicateNode<`${Name}/${StepName<L[I]>}`>>
  : never;

type StepsFault<Name extends string, L extends Steps, Shared> = Or<
  Stray<L[number], SequenceStep, Steps>,
  Or<Repeated<Name, L>, Or<Endless<Name, L>, PartFaults<Name, PartAt<L, Places<L>>, Reports<Name, L>[number], Shared>>>
>;

/** The parameter type for `steps`: `L`, or the reason why it is refused. */
export type CheckedSteps<Name extends string, L extends Steps, Shared> = Refuse<
  L extends readonly [] ? NoSteps<Name> : StepsFault<Name, L, Shared>,
  L
>;
