// A subsystem runs as one, so it can be in a cycle that none of its members is in. This tells such a cycle from a real one.
import type { BorderCycle, Cycle } from "../../errors/messages.js";
import type { Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { MemberNames } from "./cycle.js";
import type { FullName, InnerNode, InnerNodesOf, Outermost, ReadersIn, Using, WriterName } from "./inner-nodes.js";
import type { Lowest } from "./positions.js";
import type { Rows } from "./table.js";

/** An inner node, and the full name of the `unit` that it runs as a part of. */
type InUnit<Unit extends string = string, I extends InnerNode = InnerNode> = I & { unit: Unit };

/** The inner nodes `I` of `N`. If `N` is split, each is a unit, unless it is in a behaviour. */
type Units<N extends AnyNode, I extends InnerNode, IsSplit> = I extends unknown
  ? InUnit<IsSplit extends true ? `${N["name"]}${Or<Outermost<I["behaviours"]>, I["path"]>}` : N["name"], I>
  : never;

type UnitsAt<T extends Rows, At extends string, Split> = At extends unknown
  ? Units<T[At], InnerNodesOf<T[At]>, At extends Split ? true : false>
  : never;

/** Those of `All` that must run before the dimensions `Names` have their values. */
type Suppliers<All extends InUnit, Names, Found extends InUnit = never> =
  Extract<
    All,
    { unit: Extract<Using<Exclude<All, Found>, "writes", Names>, InUnit>["unit"] }
  > extends infer More extends InUnit
    ? [More] extends [never]
      ? Found
      : Suppliers<All, More["needs"], Found | More>
    : never;

/** The nodes within `Reader` whose need of `Name` is still in a cycle once the subsystems `Split` are gone. */
type StillInCycle<T extends Rows, Members extends string, Reader extends string, Name, Split> = Extract<
  Using<ReadersIn<T[Reader], Name>, "needs", Name>,
  { path: Extract<UnitsAt<T, Reader, Split>, Suppliers<UnitsAt<T, Members, Split>, Name>>["path"] }
>;

/** Those of the positions `At` whose nodes are subsystems. */
type Subsystems<T extends Rows, At extends string> = At extends unknown
  ? "" extends InnerNodesOf<T[At]>["path"]
    ? never
    : At
  : never;

/** Those of the subsystems `Split` whose border alone makes the cycle. */
type EnoughToSplit<
  T extends Rows,
  Members extends string,
  Reader extends string,
  Name,
  Split extends string,
> = Split extends unknown ? ([StillInCycle<T, Members, Reader, Name, Split>] extends [never] ? Split : never) : never;

/** The sentence for the cycle `Members`, in which the node at `Reader` needs `Name` of the one at `Writer`. */
export type CycleMessage<
  T extends Rows,
  Members extends string,
  Reader extends string,
  Name extends string,
  Writer extends string,
  Borders extends string = Subsystems<T, Members>,
  Real extends InnerNode = [Borders] extends [never] ? InnerNode : StillInCycle<T, Members, Reader, Name, Borders>,
  Needing extends InnerNode = Using<ReadersIn<T[Reader], Name>, "needs", Name>,
> = [Real] extends [never]
  ? BorderCycle<
      FullName<T[Reader], Needing>,
      Name,
      WriterName<T[Writer], Name>,
      MemberNames<T, Members>,
      MemberNames<T, Or<Lowest<EnoughToSplit<T, Members, Reader, Name, Borders>>, Borders>>
    >
  : Cycle<FullName<T[Reader], Extract<Needing, Real>>, Name, MemberNames<T, Members>>;
