// The type of an `instances`, and its checks. instances.ts is the run-time twin.
import type { AnyRead } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { Conditional, Conflicting, UncheckedNode } from "../errors/messages.js";
import type { Fits, OneOf, Or, Refuse } from "../errors/refuse.js";
import type { AnyNode, Node } from "../node/node.js";
import type { Group, LocalsOf } from "../node/traits.js";
import type { FirstProblem } from "../wiring/first-problem.js";
import type { Mentioned } from "../wiring/mentioned.js";
import type { Fault, Reads, Writes, Written } from "../wiring/table.js";
import type { NotCollectable, NotKey, NotList, WrongItem, WrongOutput } from "./messages.js";

/** A dimension, a past read or a lang. */
export interface AnySource {
  readonly "~value": unknown;
  readonly "~reads": AnyRead;
}

type ElementOf<Of extends AnySource> = Of["~value"] extends readonly (infer Element)[] ? Element : never;

/** The names that each member has its own dimensions of. */
type Own<Item extends AnySd, Run extends AnyNode> = Item["name"] | Writes<Run> | LocalsOf<Run>["name"];

type FromOutside<Read extends AnyRead, Names> = Read extends unknown
  ? Read["~sd"]["name"] extends Names
    ? never
    : Read
  : never;

/** What `instances` returns: a {@link Node}. The name shows only where an argument has a type parameter. */
export type InstancesNode<
  Name extends string,
  Of extends AnySource,
  Item extends AnySd,
  Run extends AnyNode,
  Output extends AnySd,
> = [Run, Item["name"] | Mentioned<Run>] extends [AnyNode, string]
  ? Group<Name, Of["~reads"] | FromOutside<Reads<Run>, Own<Item, Run>>, [Output], never>
  : never;

type Unless<Holds, Message> = Holds extends true ? never : Message;

export type CheckedList<Name extends string, Of extends AnySource> = Refuse<
  Unless<Fits<Of["~value"], readonly unknown[]>, NotList<Name>>,
  Of
>;

export type CheckedKey<Name extends string, Of extends AnySource, Key extends string> = Refuse<
  string extends Key ? never : Unless<Fits<ElementOf<Of>, Readonly<Record<Key, string | number>>>, NotKey<Name, Key>>,
  Key
>;

export type CheckedItem<Name extends string, Of extends AnySource, Item extends AnySd> = Refuse<
  Unless<Fits<ElementOf<Of>, Item["~value"]>, WrongItem<Name, Item["name"]>>,
  Item
>;

/** The body is checked as a subsystem is, after a node that gives the item. */
type Miswired<Name extends string, Item extends AnySd, Run extends AnyNode> = Exclude<
  Extract<FirstProblem<[Node<`${Name}[]`, [], [Item]>, Run], "open">, Fault>["why"],
  UncheckedNode
>;

/** No `otherwise` outside can share a member's locals. */
type ReadsOwnLocal<Run extends AnyNode, Local extends string = LocalsOf<Run>["name"]> = string extends Local
  ? never
  : Conditional<Run["name"], OneOf<Local & Reads<Run>["~sd"]["name"]>, Run["name"]>;

export type CheckedRun<Name extends string, Item extends AnySd, Run extends AnyNode> = Refuse<
  Or<Miswired<Name, Item, Run>, ReadsOwnLocal<Run>>,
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
      Conflicting<Name, Collect["name"], Run["name"]>
    >
  : Collect["name"] extends LocalsOf<Run>["name"]
    ? Conditional<Name, Collect["name"], Run["name"]>
    : NotCollectable<Name, Collect["name"], Run["name"]>;

export type CheckedCollect<
  Name extends string,
  Item extends AnySd,
  Run extends AnyNode,
  Collect extends AnySd,
> = Refuse<string extends Collect["name"] ? never : Uncollectable<Name, Run, Collect, Item | Written<Run>>, Collect>;

export type CheckedOutput<Name extends string, Collect extends AnySd, Output extends AnySd> = Refuse<
  Unless<Fits<Collect["~value"][], Output["~value"]>, WrongOutput<Name, Output["name"], Collect["name"]>>,
  Output
>;
