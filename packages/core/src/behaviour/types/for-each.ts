// The type of a `forEach`, and its checks. ../for-each.ts is the run-time twin.
import type { AnySd, Sd } from "../../dimension/sd.js";
import type { Or, Refuse } from "../../errors/refuse.js";
import type { AnyNode, Node } from "../../node/node.js";
import type { CanFail, FinishesOf, TestsOf } from "../../node/traits.js";
import type { EndlessItem } from "../messages.js";
import type { OuterFault, PartFaults } from "./faults.js";
import type { CheckedList } from "./lists.js";
import type { BehaviourOf, Done, Ends, MentionedBy, Part, ReadsExcept, Statuses } from "./ownership.js";
import type { Miswired } from "./parallel.js";
import type { Source } from "./sources.js";

/** The node that gives the item, before `run`. */
export type ItemNode<Item extends AnySd> = Node<"current item", [], [Item]>;

type Own<Name extends string, Run extends AnyNode> = Statuses<
  Name,
  [Sd<`${Name}/index`, number>, Done<Name>],
  CanFail<Run>
>;

/** What `Run` tests. An item is known from the start of a tick, so it does not count. */
type AwaitedReads<Item extends AnySd, Run extends AnyNode> = ReadsExcept<TestsOf<Run>, Item["name"]>;

type Body<Item extends AnySd, Run extends AnyNode> = Part<
  "run",
  ItemNode<Item> | Run,
  never,
  AwaitedReads<Item, Run>,
  ""
>;

/** What `forEach` returns: a {@link Behaviour}. The name shows only where an argument has a type parameter. */
export type ForEachNode<
  Name extends string,
  Of extends Source<unknown>,
  Item extends AnySd,
  Run extends AnyNode,
  Shared extends string,
> = [Run, Name | MentionedBy<Body<Item, Run>> | Of["~reads"]["~sd"]["name"]] extends [AnyNode, string]
  ? BehaviourOf<
      Name,
      Body<Item, Run>,
      Own<Name, Run>,
      Shared,
      Of["~reads"],
      Ends<true, CanFail<Run>, AwaitedReads<Item, Run>>
    >
  : never;

/** The parameter type for `of`, which is read at the start of a tick. */
export type CheckedItems<
  Name extends string,
  Of extends Source<unknown>,
  Item extends AnySd,
  Run extends AnyNode,
  Shared,
> = CheckedList<Name, Of, OuterFault<Name, Of["~reads"], ItemNode<Item> | Run, Own<Name, Run>[number], Shared>>;

/** The parameter type for `run`: `Run`, or the reason why it is refused. */
export type CheckedBody<Name extends string, Item extends AnySd, Run extends AnyNode, Shared> = Refuse<
  true extends FinishesOf<Run>
    ? Or<
        Miswired<[ItemNode<Item>, Run]>,
        PartFaults<Name, Part<"run", Run, never, AwaitedReads<Item, Run>>, Own<Name, Run>[number], Shared>
      >["why"]
    : EndlessItem<Name, Run["name"]>,
  Run
>;
