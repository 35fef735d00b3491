// The rules for dimensions that a node estimates on some ticks only. Only a list that has any comes here.
import type { Conditional, Overwriting } from "../../errors/messages.js";
import type { OneOf, Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { LocalsOf } from "../../node/traits.js";
import type { FullName, HolderName, InnerNode, ReadersIn, WriterName } from "./inner-nodes.js";
import type { Lowest } from "./positions.js";
import type { ByName, Fault, Reads, Rows, Writes } from "./table.js";
import type { IsUnion } from "./visible.js";

/** For each dimension's name, the positions of the nodes that may estimate it. */
type Owners<T extends Rows, All extends string> = ByName & { [I in All as Writes<T[I]> | LocalsOf<T[I]>["name"]]: I };

/** The first fault to do with the names `Local`. In a list that is `Open`, a node's reads of its own locals go outward. */
export type LocalFault<T extends Rows, All extends string, Local extends string, Open extends boolean> = First<
  Or<
    SecondWriters<T, Owners<T, All>, Local>,
    Readers<T, Owners<T, All>, All, Local & Reads<T[All]>["~sd"]["name"], Open>
  >
>;

type First<F extends Fault> = [F] extends [never]
  ? never
  : Lowest<F["at"]> extends infer At extends string
    ? Fault<At, OneOf<Extract<F, Fault<At>>["why"]>>
    : never;

type FirstOwner<W extends ByName, Name extends string> = Lowest<W[Name] & string>;

type SecondWriters<T extends Rows, W extends ByName, Name extends string> = Name extends unknown
  ? true extends IsUnion<W[Name]>
    ? Overwrites<T, Exclude<W[Name] & string, FirstOwner<W, Name>>, Name, FirstOwner<W, Name>>
    : never
  : never;

type Overwrites<T extends Rows, I extends string, Name extends string, Owner extends string> = I extends unknown
  ? Fault<I, Overwriting<WriterName<T[I], Name>, Name, WriterName<T[Owner], Name>>>
  : never;

type Readers<T extends Rows, W extends ByName, I extends string, Read extends string, Open> = [Read] extends [never]
  ? never
  : I extends unknown
    ? Misreads<T, W, I, Read & Reads<T[I]>["~sd"]["name"], Open extends true ? I : never>
    : never;

type Misreads<T extends Rows, W extends ByName, I extends string, Name extends string, Exempt> = Name extends unknown
  ? W[Name] extends Exempt
    ? never
    : Fault<I, LocalRead<T[I], Name, T[W[Name] & string]>>
  : never;

/** The sentence for a read by `Reader` of `Name`, which is local to `Owner`. The two may be one node. */
export type LocalRead<
  Reader extends AnyNode,
  Name extends string,
  Owner extends AnyNode,
  Inner extends InnerNode = OneOf<ReadersIn<Reader, Name>>,
> = Conditional<
  FullName<Reader, Inner>,
  Name,
  HolderName<Owner, Name, Reader["name"] extends Owner["name"] ? Inner : never>
>;
