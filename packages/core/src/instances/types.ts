// The type of an `instances`, and its checks. instances.ts is the run-time twin.
import type { ElementOf } from "../behaviour/types/lists.js";
import type { ReadsExcept } from "../behaviour/types/ownership.js";
import type { Miswired } from "../behaviour/types/parallel.js";
import type { Source } from "../behaviour/types/sources.js";
import type { UnlessRefused } from "../dimension/refused-mark.js";
import type { AnySd } from "../dimension/sd.js";
import type { Conditional, Conflicting } from "../errors/messages.js";
import type { Fits, Or, Refuse } from "../errors/refuse.js";
import type { AnyNode, Node } from "../node/node.js";
import type { LocalsOf } from "../node/traits.js";
import type { CompositeNodeOf } from "../wiring/types/composite-node.js";
import type { HolderName, WriterName } from "../wiring/types/inner-nodes.js";
import type { LocalRead } from "../wiring/types/locals.js";
import type { Mentioned } from "../wiring/types/mentioned.js";
import type { Reads, Writes, Written } from "../wiring/types/table.js";
import type { NotCollectable, NotKey, WrongOutput } from "./messages.js";

/** A dimension, a past read or a lang. */
export type AnySource = Source<unknown>;

/** The names that each member has its own dimensions of. */
type Own<Item extends AnySd, Run extends AnyNode> = Item["name"] | Writes<Run> | LocalsOf<Run>["name"];

/** What `instances` returns: a {@link Node}. The name shows only where an argument has a type parameter. */
export type InstancesNode<
  Name extends string,
  Of extends AnySource,
  Item extends AnySd,
  Run extends AnyNode,
  Output extends AnySd,
> = [Run, Item["name"] | Mentioned<Run>] extends [AnyNode, string]
  ? CompositeNodeOf<Name, Of["~reads"] | ReadsExcept<Reads<Run>, Own<Item, Run>>, [Output]>
  : never;

type Unless<Holds, Message> = Holds extends true ? never : Message;

export type CheckedKey<Name extends string, Of extends AnySource, Key extends string> = Refuse<
  string extends Key ? never : Unless<Fits<ElementOf<Of>, Readonly<Record<Key, string | number>>>, NotKey<Name, Key>>,
  Key
>;

/** No `otherwise` outside can share a member's locals. */
type ReadsOwnLocal<Run extends AnyNode, Local extends string = LocalsOf<Run>["name"]> = string extends Local
  ? never
  : UnlessRefused<Reads<Run>, LocalReads<Run, Local & Reads<Run>["~sd"]["name"]>>;

type LocalReads<Run extends AnyNode, Name extends string> = Name extends unknown ? LocalRead<Run, Name, Run> : never;

/** The body is checked as a subsystem is, after a node that gives the item. */
export type CheckedRun<Name extends string, Item extends AnySd, Run extends AnyNode> = Refuse<
  Or<Miswired<[Node<`${Name}[]`, [], [Item]>, Run]>["why"], ReadsOwnLocal<Run>>,
  Run
>;

type Uncollectable<
  Name extends string,
  Run extends AnyNode,
  Collect extends AnySd,
  Sure extends AnySd,
> = Collect["name"] extends Sure["name"]
  ? Unless<
      Fits<Extract<Sure, { name: Collect["name"] }>["~value"], Collect["~value"]>,
      Conflicting<Name, Collect["name"], WriterName<Run, Collect["name"]>>
    >
  : Collect["name"] extends LocalsOf<Run>["name"]
    ? Conditional<Name, Collect["name"], HolderName<Run, Collect["name"], never>>
    : NotCollectable<Name, Collect["name"], Run["name"]>;

export type CheckedCollect<
  Name extends string,
  Item extends AnySd,
  Run extends AnyNode,
  Collect extends AnySd,
> = Refuse<
  string extends Collect["name"]
    ? never
    : UnlessRefused<Reads<Run>, Uncollectable<Name, Run, Collect, Item | Written<Run>>>,
  Collect
>;

export type CheckedOutput<Name extends string, Collect extends AnySd, Output extends AnySd> = Refuse<
  Unless<Fits<Collect["~value"][], Output["~value"]>, WrongOutput<Name, Output["name"], Collect["name"]>>,
  Output
>;
