// The type of a `retry`, and its checks. ../retry.ts is the run-time twin.
import type { Sd } from "../../dimension/sd.js";
import type { Or, Refuse } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { CanFail, FinishesOf, TestsOf } from "../../node/traits.js";
import type { NothingToRetry } from "../messages.js";
import type { OuterFault, PartFaults } from "./faults.js";
import type { BehaviourOf, Done, Ends, MentionedBy, Part, Statuses, TestedBy } from "./ownership.js";
import type { SourceReads } from "./sources.js";

type Own<Name extends string> = Statuses<Name, [Sd<`${Name}/attempt`, number>, Done<Name>], "yes">;

type Attempt<Run extends AnyNode, Attempts> = Part<"run", Run, SourceReads<Attempts>, TestsOf<Run>, "">;

/** What `retry` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type RetryNode<Name extends string, Run extends AnyNode, Attempts, Shared extends string> = [
  Run,
  Name | MentionedBy<Attempt<Run, Attempts>>,
] extends [AnyNode, string]
  ? BehaviourOf<
      Name,
      Attempt<Run, Attempts>,
      Own<Name>,
      Shared,
      never,
      Ends<FinishesOf<Run>, "yes", TestedBy<Attempt<Run, Attempts>>>
    >
  : never;

/** The parameter type for `run`: `Run`, or the reason why it is refused. */
export type CheckedAttempt<Name extends string, Run extends AnyNode, Shared> = Refuse<
  Or<
    [CanFail<Run>] extends [never] ? NothingToRetry<Name, Run["name"]> : never,
    PartFaults<Name, Attempt<Run, never>, Own<Name>[number], Shared>["why"]
  >,
  Run
>;

/** The parameter type for `attempts`, which is read at the start of a tick. */
export type CheckedAttempts<Name extends string, Run extends AnyNode, Attempts, Shared> = Refuse<
  OuterFault<Name, SourceReads<Attempts>, Run, Own<Name>[number], Shared>,
  Attempts
>;
