// The type of a parallel, and its checks. ../parallel.ts is the run-time twin.
import type { UncheckedNode } from "../../errors/messages.js";
import type { Or, Refuse } from "../../errors/refuse.js";
import type { CanFail, FinishesOf, TestsOf } from "../../node/traits.js";
import type { FirstProblem } from "../../wiring/types/first-problem.js";
import type { Mentioned } from "../../wiring/types/mentioned.js";
import type { Fault, Nodes } from "../../wiring/types/table.js";
import type { IsLoose } from "../../wiring/types/visible.js";
import type { PartFaults } from "./faults.js";
import type { Places } from "./fields.js";
import type { BehaviourOf, Done, Ends, Part, Statuses } from "./ownership.js";

type Own<Name extends string, L extends Nodes> = Statuses<Name, [Done<Name>], CanFail<L[number]>>;

/** What `parallel` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type ParallelNode<Name extends string, L extends Nodes, Shared extends string> = [
  L,
  Name | Mentioned<L[number]>,
] extends [Nodes, string]
  ? BehaviourOf<
      Name,
      Part<number, L[number], never, TestsOf<L[number]>, "">,
      Own<Name, L>,
      Shared,
      never,
      Ends<true extends FinishesOf<L[number]> ? true : false, CanFail<L[number]>, TestsOf<L[number]>>
    >
  : never;

/** Members are checked as a subsystem's are. */
export type Miswired<L extends Nodes> = Exclude<FirstProblem<L, "open">, Fault<string, UncheckedNode>>;

type MemberAt<L extends Nodes, I> = I extends keyof L ? Part<I, Extract<L[I], L[number]>, never, TestsOf<L[I]>> : never;

/** The parameter type for `nodes`: `L`, or the reason why it is refused. A list that the types cannot see is left to the run time. */
export type CheckedMembers<Name extends string, L extends Nodes, Shared> = Refuse<
  true extends IsLoose<L>
    ? never
    : Or<Miswired<L>, PartFaults<Name, MemberAt<L, Places<L>>, Own<Name, L>[number], Shared>>,
  L
>;
